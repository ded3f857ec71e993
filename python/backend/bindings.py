"""Generates the module `_lowdim` from the C headers: `bindings.py LIBRARY > __init__.py`.

cffi reads the headers, and what it finds is written out for ctypes. So the bindings cannot drift
from the library, and the installed package does not need cffi.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import cffi

INCLUDE = Path(__file__).resolve().parents[2] / "include"
HEADERS = ("lowdim_plugin.h", "lowdim.h")
INTEGER_DEFINE = re.compile(r"#define LOWDIM_\w+ -?\d+$")


def declarations(header: Path) -> str:
    """The header without the preprocessor's work, which cffi does not do."""
    text = header.read_text(encoding="utf-8").replace("\\\n", "")
    text = re.sub(r"^#ifdef __cplusplus$.*?^#endif.*?$", "", text, flags=re.DOTALL | re.MULTILINE)
    text = text.replace("INT64_MIN", str(-(2**63))).replace("INT64_MAX", str(2**63 - 1))
    lines = text.splitlines()
    return "\n".join(ln for ln in lines if not ln.startswith("#") or INTEGER_DEFINE.match(ln))


def spelling(ctype: Any) -> str:
    """A cffi type as an expression of ctypes."""
    name: str = ctype.cname
    match ctype.kind:
        case "void":
            return "None"
        case "enum":
            return "c_int"
        case "primitive":
            return "c_" + ("size_t" if name == "size_t" else name.removesuffix("_t")).lower().strip(
                "_"
            )
        case "struct":
            return name.removeprefix("struct ")
        case "pointer" if ctype.item.cname in ("char", "void"):
            return f"c_{ctype.item.cname}_p"
        case "pointer":
            return f"POINTER({spelling(ctype.item)})"
        case "function":
            return f"CFUNCTYPE({', '.join(map(spelling, (ctype.result, *ctype.args)))})"
    raise NotImplementedError(f"the header uses the type {name}, which has no translation yet")


def source(library: Path) -> Iterator[str]:
    """The lines of a module that loads a copy of `library` from its own folder."""
    ffi = cffi.FFI()
    ffi.cdef("\n".join(declarations(INCLUDE / header) for header in HEADERS))
    types = {name: ffi.typeof(name) for name in ffi.list_types()[0]}
    structs = {name: ctype for name, ctype in types.items() if ctype.kind == "struct"}

    yield '"""The C interface of lowdim, generated from its headers. Do not edit."""'
    yield "import os\nfrom ctypes import *"
    yield f"_library = CDLL(os.path.join(os.path.dirname(__file__), {library.name!r}))"
    for name in structs:
        yield f"class {name}(Structure): pass"
    for name, ctype in types.items():
        if name not in structs:
            yield f"{name} = {spelling(ctype)}"
        elif ctype.fields is not None:
            fields = (f"({field!r}, {spelling(place.type)})" for field, place in ctype.fields)
            yield f"{name}._fields_ = [{', '.join(fields)}]"
            yield f"assert sizeof({name}) == {ffi.sizeof(ctype)}"

    loaded = ffi.dlopen(str(library))
    for name in dir(loaded):
        if isinstance(item := getattr(loaded, name), int):
            yield f"{name} = {item}"
        else:
            yield f"{name} = {spelling(ffi.typeof(item))}(({name!r}, _library))"


if __name__ == "__main__":
    print("\n".join(source(Path(sys.argv[1]).resolve())))
