# Calls into the C library. subcad.h documents each of them.

const LIBRARY = Ref(C_NULL)

function __init__()
    LIBRARY[] = open_library()
    found = raw(:abi_version)
    found == ABI_VERSION || error("libsubcad has ABI $found, but this package needs $ABI_VERSION")
end

"The release of the library that was loaded."
version() = VersionNumber(unsafe_string(raw(:version)))

"A failure in the library. `line` and `column` count from 1, and are 0 if it has no place."
struct SubcadError <: Exception
    kind::Symbol
    message::String
    line::Int
    column::Int
end

Base.showerror(io::IO, error::SubcadError) = print(io, "SubcadError: ", error.message)

function code(group::Symbol, choice::Symbol)
    at = findfirst(pair -> pair.first === choice, CHOICES[group])
    at === nothing && throw(ArgumentError("$group must be one of $(Tuple(first.(CHOICES[group]))), not :$choice"))
    return CHOICES[group][at].second
end

function choice(group::Symbol, code::Integer)
    at = findfirst(pair -> pair.second == code, CHOICES[group])
    return at === nothing ? :unknown : CHOICES[group][at].first
end

address(name::Symbol) = Libdl.dlsym(LIBRARY[], Symbol(:subcad_, name))

"Owns one pointer from the library, which its finalizer frees."
mutable struct Handle
    pointer::Ptr{Cvoid}

    function Handle(type::Symbol, pointer::Ptr{Cvoid})
        free = address(Symbol(type, :_free))
        return finalizer(handle -> ccall(free, Cvoid, (Ptr{Cvoid},), handle.pointer), new(pointer))
    end
end

Base.unsafe_convert(::Type{Ptr{Cvoid}}, handle::Handle) = handle.pointer
Base.deepcopy_internal(::Handle, ::IdDict) = error("subcad's objects cannot be copied")

"Calls `subcad_<name>`, with each argument converted to the type that the header gives it."
raw(name::Symbol, arguments...) = foreign(Val(name), arguments...)

@generated function foreign(::Val{name}, arguments...) where {name}
    Result, types = FUNCTIONS[name][1], FUNCTIONS[name][2:end]
    length(types) == length(arguments) || error("subcad_$name takes $(length(types)) arguments")
    values = [:(arguments[$at]::$(types[at])) for at in eachindex(types)]
    # Another thread's garbage collection would otherwise wait for the call to end. Older versions rely on `report`.
    safe = VERSION >= v"1.12" ? [:(gc_safe = true)] : []
    target = Expr(:$, :pointer)
    return quote
        pointer = address(name)
        Base.@ccall $(safe...) $target($(values...))::$Result
    end
end

"Calls a function that can fail, and throws if it does."
function call(name::Symbol, arguments...)
    out = Ref(C_NULL)
    status = raw(name, arguments..., out)
    status == 0 && return nothing
    failure = Handle(:error, out[])
    message = GC.@preserve failure unsafe_string(raw(:error_message, failure))
    kind = choice(:error, raw(:error_status, failure))
    throw(SubcadError(kind, message, raw(:error_line, failure), raw(:error_column, failure)))
end

slot(::Symbol) = Ref(C_NULL)
slot(T::Type) = Ref(zero(T))
taken(::Type, value) = value
function taken(type::Symbol, pointer)
    pointer == C_NULL && return nothing
    handle = Handle(type, pointer)
    return type === :string ? GC.@preserve(handle, unsafe_string(raw(:string_text, handle))) : handle
end

"Calls a function with one result for each of `types`: a number's type, or the name of a handle's."
function results(types::Tuple, name::Symbol, arguments...)
    slots = map(slot, types)
    call(name, arguments..., slots...)
    return map((type, filled) -> taken(type, filled[]), types, slots)
end

result(type, name::Symbol, arguments...) = results((type,), name, arguments...)[1]

function array(T::Type, name::Symbol, arguments...)
    buffer = Vector{T}(undef, result(UInt64, name, arguments..., C_NULL, 0))
    call(name, arguments..., buffer, length(buffer), C_NULL)
    return buffer
end

items(::Any, ::Symbol, ::Nothing) = []
items(type, name::Symbol, list::Handle) = [result(type, name, list, at - 1) for at in 1:raw(:list_length, list)]
strings(list) = Vector{String}(items(:string, :list_string, list))
lists(list) = items(:list, :list_list, list)

# Properties that are read from a handle when they are asked for.
abstract type Wrapper end
handle(wrapper::Wrapper) = getfield(wrapper, :handle)
Base.propertynames(wrapper::Wrapper, ::Bool = false) = keys(properties(wrapper))
Base.getproperty(wrapper::Wrapper, name::Symbol) = property(wrapper, name)
function property(wrapper, name::Symbol)
    readers = properties(wrapper)
    return haskey(readers, name) ? readers[name](handle(wrapper)) : getfield(wrapper, name)
end
