# For rattler-build, from the top of the checkout:
#   rattler-build build --recipe bindings/dist/conda --variant-config bindings/dist/conda/variants.yaml
context:
  version: "0.1.0"

package:
  name: subcad
  version: ${{ version }}

source:
  path: ../../..

build:
  number: 0
  skip: not linux
  script:
    - make install PREFIX="$PREFIX" LIBDIR="$PREFIX/lib" NEED=true
    - SUBCAD_LIBRARY="$PREFIX/lib/libsubcad.so" NEED=true "$PYTHON" -m pip install --no-deps --no-build-isolation ./bindings/python
    # One copy of the library serves both.
    - ln -sf ../../../libsubcad.so.1 "$SP_DIR/subcad/libsubcad.so.1"

requirements:
  build:
    - ${{ compiler('c') }}
    - ${{ stdlib('c') }}
    - ${{ compiler('rust') }}
    - autoconf
    - automake
    - libtool
    - m4
    - make
  host:
    - python
    - pip
    - hatchling
  run:
    - python

tests:
  - script:
      - subcad count examples/quadrics.cad --projection mccallum --variety --layers 1 | grep '138 cells, 36 true'
      - subcad-check --version
      - python -c "import subcad; assert subcad.Problem('x^2 + y^2 = 1').count().cells == 13"
    files:
      source:
        - examples/quadrics.cad

about:
  summary: Exact, fast cylindrical algebraic decompositions and sub-decompositions
  license: (MIT OR Apache-2.0) AND LGPL-3.0-or-later
  license_file: target/licences/
