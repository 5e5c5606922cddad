# Finding the C library.

# A release has this file, which names the published tarballs. A checkout has not.
const ARTIFACTS = joinpath(dirname(@__DIR__), "Artifacts.toml")

if isfile(ARTIFACTS)
    using Pkg.Artifacts: artifact_meta, ensure_artifact_installed
    include_dependency(ARTIFACTS)

    function packaged_library()
        artifact_meta("subcad", ARTIFACTS) === nothing && return LIBRARY_NAME
        folder = ensure_artifact_installed("subcad", ARTIFACTS)
        return joinpath(folder, first(readdir(folder)), "lib", LIBRARY_NAME)
    end
else
    packaged_library() = LIBRARY_NAME
end

function open_library()
    path = get(packaged_library, ENV, "SUBCAD_LIBRARY")
    try
        return Libdl.dlopen(path)
    catch cause
        error("cannot load $path; run `make install`, and set SUBCAD_LIBRARY to the library. ", sprint(showerror, cause))
    end
end
