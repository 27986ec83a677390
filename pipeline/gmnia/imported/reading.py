"""From a mesh file to shells with named groups. meshio reads it, so nothing in it is ever run."""

import io
import re
import tempfile
from collections import defaultdict
from dataclasses import replace
from functools import lru_cache
from itertools import count
from pathlib import Path
from typing import Any

import numpy as np

from gmnia.base.errors import InputError, Problem
from gmnia.files.named import NamedFile
from gmnia.files.text import decode
from gmnia.imported.faults import misshapen
from gmnia.imported.mesh import Group, GroupedMesh, place, rounded, with_middles
from gmnia.shell import MAX_ELEMENTS

_KINDS = {"quad": "quad", "quad8": "quad", "quad9": "quad", "line": "line", "line3": "line", "vertex": "vertex"}
_NO_MESH = "give a mesh of gmsh (.msh), Abaqus (.inp) or VTK (.vtu, .vtk)"
_RECOMBINE = (
    "recombine them into quadrilaterals, in gmsh with Mesh.RecombineAll = 1 and Mesh.RecombinationAlgorithm = 3"
)
_SET_NAME = re.compile(r'(,\s*(?:el|n)set\s*=)[ \t]*"?([^,"\n]*)"?', re.IGNORECASE)
# For each group: the cells that it has in each block.
_Sets = dict[str, dict[int, list[int]]]


def _refuse_unread_cards(text: str) -> None:
    """meshio passes over these, and would give another structure than the file describes."""
    if re.search(r"(?im)^\*\s*include|^\*.*,\s*input\s*=", text) or len(re.findall(r"(?im)^\*node\s*(,|$)", text)) > 1:
        raise ValueError("it must have all its nodes under one *NODE, as one part, and include no other file")
    # An instance's first data line only shifts it, and the second turns it.
    if len(re.findall(r"(?im)^\*instance\b", text)) > 1 or re.search(r"(?im)^\*instance\b.*\n[^*].*\n[^*]", text):
        raise ValueError(
            "it has several instances, or one that is turned: write it without parts and assemblies, "
            "which in Abaqus/CAE is among the model's attributes"
        )
    if card := re.search(r"(?im)^\*shell (?:general )?section\b.*\b(offset\s*=\s*(?!\s|[-+0.]+\s*(,|$))[^,\n]*)", text):
        raise ValueError(f"a section has {card[1].strip()}: put the nodes on the plates' mid-surfaces")
    if card := re.search(
        r"(?im)^\*(ngen|nfill|ncopy|nmap|elgen|elcopy)\b|^\*system\b.*\n(?=[^*])|^\*node\s*,.*system\s*=\s*[cs]", text
    ):
        raise ValueError(f"{card[0].strip()} is not read: list every node by its x, y and z, and every element")


def _with_sets_apart(text: str) -> str:
    """A part and the assembly may each have a Set-1. The assembly's then keeps the name, and the other is "part.Set-1"."""
    part, *assembly = re.split(r"(?im)^(?=\*end instance)", text, maxsplit=1)
    cards = re.findall(r"(?im)^\*(?:el|n)set\b.*", "".join(assembly))
    taken = {found[2].strip().casefold() for card in cards for found in _SET_NAME.finditer(card)}
    renamed = _SET_NAME.sub(lambda m: f"{m[1]}part.{m[2]}" if m[2].strip().casefold() in taken else m[0], part)
    return "".join([renamed, *assembly])


def _abaqus(text: str) -> Any:
    """meshio mixes sets up unless each card has a name of its own. Those get a number after a #, for `_cell_sets` to drop."""
    import meshio

    text, numbers = re.sub(r"(?m)^[ \t]*(\*\*.*)?\n", "", text), count()  # without comments and empty lines
    _refuse_unread_cards(text)
    text = _with_sets_apart(text)

    def named(card: re.Match[str]) -> str:
        line = re.sub(r"(?i)type\s*=\s*\w+", lambda kind: kind[0].upper(), card[0].rstrip(" ,"))
        line = re.sub(r"(?i)type\s*=\s*(CPS8R?|M3D8R?|S8)\b", "TYPE=S8R", line)
        line = re.sub(r"(?i)type\s*=\s*M3D9R?\b", "TYPE=S9R5", line)
        line += ",ELSET=" * (card[1].lower() == "element" and "elset" not in line.lower())
        return _SET_NAME.sub(lambda m: f"{m[1]}{m[2]}#{next(numbers)}", line)

    return meshio.abaqus.read(io.StringIO(re.sub(r"(?im)^\*(element|elset|nset)\s*,.*$", named, text)))


def _read(file: NamedFile) -> Any:
    """meshio.read would end the program on a bad file, so each format's own reader is called."""
    import meshio

    suffix, data = Path(file.name).suffix.lower(), file.data
    if suffix == ".inp":
        return _abaqus(decode(data, file.name))
    readers = {".msh": meshio.gmsh, ".vtu": meshio.vtu, ".vtk": meshio.vtk}
    if suffix not in readers:
        raise ValueError(_NO_MESH + ". Mesh a script with gmsh first, as gmnia runs none" * (suffix == ".geo"))
    if suffix == ".msh" and not re.search(rb"\$MeshFormat\s+\S+ 1 ", data[:10_000]):
        data = decode(data, file.name).lstrip().encode()
        if b"$MeshFormat" not in data:
            raise ValueError("it has no $MeshFormat. If it is a script, mesh it with gmsh first, as gmnia runs none")
    with tempfile.TemporaryDirectory(prefix="gmnia-") as folder:
        (copy := Path(folder) / f"mesh{suffix}").write_bytes(data)
        return readers[suffix].read(str(copy))


def _whole_numbers(values: np.ndarray) -> np.ndarray:
    """Return those that occur, if there is one to each cell or node."""
    return np.unique(values) if values.size == len(values) and values.dtype.kind in "iu" else np.array([])


def _cell_sets(read: Any) -> _Sets:
    """Sets and gmsh's physical groups go by their names. Any other whole number on the cells makes groups such as "part=2"."""
    sets: _Sets = defaultdict(lambda: defaultdict(list))
    for name, blocks in read.cell_sets.items():
        for block, cells in enumerate(() if name.startswith("gmsh:") else blocks):
            sets[re.sub(r"#\d+$", "", name)][block] += [] if cells is None else np.ravel(cells).tolist()
    for label, blocks in read.cell_data.items():
        names = {tuple(tag): name for name, tag in read.field_data.items()} if label == "gmsh:physical" else None
        for block, values in enumerate(() if label.startswith("gmsh:") and names is None else blocks):
            for value in _whole_numbers(values):
                name = f"{label}={value}" if names is None else names.get((value, read.cells[block].dim), str(value))
                sets[name][block] += np.flatnonzero(values == value).tolist()
    sets.pop("", None)
    return sets


def _point_sets(read: Any) -> dict[str, list[int]]:
    sets: dict[str, list[int]] = defaultdict(list)
    for name, nodes in read.point_sets.items():
        sets[re.sub(r"#\d+$", "", name)] += np.ravel(nodes).tolist()
    for label, values in read.point_data.items():
        for value in _whole_numbers(values)[:1000]:
            sets[f"{label}={value}"] += np.flatnonzero(values == value).tolist()
    return sets


def _quadrilaterals(read: Any, points: np.ndarray) -> dict[int, np.ndarray]:
    """Return the blocks of them, without any centre nodes."""
    for cells in (cells for cells in read.cells if len(cells.data)):
        if cells.data.min() < 0 or cells.data.max() >= len(points):
            raise ValueError("an element names a node that the file does not have: save it again")
        if cells.type not in _KINDS:
            number = sum(len(each.data) for each in read.cells if each.type == cells.type)
            where = f"the first at {place(points[cells.data[0]].mean(axis=0))}"
            if cells.type.startswith("triangle"):
                raise ValueError(f"it has {number} triangles, {where}: {_RECOMBINE}")
            raise ValueError(
                f"it has {number} elements of the type {cells.type}, {where}: mesh the plates' mid-surfaces with "
                "quadrilaterals of 4, 8 or 9 nodes"
            )
    blocks = {
        i: cells.data[:, :8].astype(int) for i, cells in enumerate(read.cells) if _KINDS.get(cells.type) == "quad"
    }
    if not sum(map(len, blocks.values())):
        raise ValueError(
            "it has no quadrilaterals: mesh its surfaces, and put them in a physical group so that they are saved"
        )
    if len({each.shape[1] for each in blocks.values()}) > 1:
        raise ValueError("it mixes elements of the first and the second order: give all of them one order")
    return blocks


def _shells(points: np.ndarray, cells: np.ndarray) -> GroupedMesh:
    """The file's nodes come first, in their order."""
    if len(cells) > MAX_ELEMENTS:
        raise ValueError(f"it has {len(cells):,} elements: give at most {MAX_ELEMENTS:,}")
    if len(collapsed := np.flatnonzero((np.diff(np.sort(cells, axis=1)) == 0).any(axis=1))):
        where = place(points[cells[collapsed[0]]].mean(axis=0))
        raise ValueError(
            f"it has {len(collapsed)} elements that are collapsed to triangles, the first at {where}: {_RECOMBINE}"
        )
    if cells.shape[1] == 8:
        mesh = GroupedMesh(points, cells)
    else:
        mesh = with_middles(points, cells, (points[cells] + points[np.roll(cells, -1, axis=1)]) / 2)
    if fault := misshapen(mesh):
        raise ValueError(fault)
    note = (
        "The file has elements of four nodes. Their mid-side nodes were added, on a smooth surface through the corners."
    )
    return mesh if cells.shape[1] == 8 else replace(rounded(mesh), notes=(note,))


def _of_points(mesh: GroupedMesh, chosen: np.ndarray, own_nodes: int) -> Group:
    """Points that make up whole shells or whole edges stand for those. The nodes from `own_nodes` on are not the file's."""
    inside = np.arange(len(mesh.nodes)) >= own_nodes
    inside[chosen] = True
    plates = mesh.of_plates(np.flatnonzero(inside[mesh.shells].all(axis=1)))
    lines = mesh.of_lines(mesh.sides[inside[mesh.sides].all(axis=1), 1])
    return next((each for each in (plates, lines) if np.isin(chosen, each.nodes).all()), Group(np.unique(chosen)))


def _grouped(read: Any) -> GroupedMesh:
    points = np.atleast_2d(read.points).astype(float)
    points = np.pad(points, ((0, 0), (0, 3 - points.shape[1])))
    if not np.all(np.abs(points) < 1e9):
        raise ValueError("a node lies at no finite place: save it again")
    blocks = _quadrilaterals(read, points)
    cells = np.vstack(list(blocks.values()))
    # Format 2 of gmsh repeats an element for each group that it is in.
    _, first, twin = np.unique(np.sort(cells, axis=1), axis=0, return_index=True, return_inverse=True)
    numbers = np.split(np.argsort(np.argsort(first))[twin.ravel()], np.cumsum([len(each) for each in blocks.values()]))
    shell_of, used = dict(zip(blocks, numbers, strict=False)), np.unique(cells)
    node_of = np.full(len(points), -1)
    node_of[used] = np.arange(len(used))
    mesh = _shells(points[used], node_of[cells[np.sort(first)]])
    edge_of, cell_sets, point_sets = mesh.finder((0, 2), (0, 1), (1, 2)), _cell_sets(read), _point_sets(read)

    def group(name: str) -> Group:
        own = {block: cells for block, cells in cell_sets.get(name, {}).items() if cells}
        of_kind: dict[str, list[Any]] = {"quad": [], "line": [], "vertex": [*point_sets.get(name, ())]}
        for block, chosen in own.items():
            kind, data = _KINDS[read.cells[block].type], read.cells[block].data[chosen]
            of_kind[kind] += list(
                shell_of[block][chosen] if kind == "quad" else data[:, :2] if kind == "line" else data[:, 0]
            )
        shells, lines, nodes = (np.array(of_kind[kind], int) for kind in ("quad", "line", "vertex"))
        edges = edge_of(node_of[lines])
        loose = [*points[nodes[node_of[nodes] < 0]], *(points[ends].mean(axis=0) for ends in lines[edges < 0])]
        if loose:
            remedy = "embed its points and lines in the surfaces, so that they share their nodes"
            return Group(nodes[:0], fault=f"it is loose at {place(loose[0])}, where it is no part of a shell: {remedy}")
        if not len(nodes) + len(lines) + len(shells):
            return Group(nodes, fault="it is empty: list its nodes or its elements by their numbers")
        if len(lines) and np.isin(node_of[nodes], (found := mesh.of_lines(edges)).nodes).all():
            return replace(found, shells=np.unique(shells))
        if not len(nodes):
            return mesh.of_plates(shells)
        # Abaqus names the elements beside an edge after it too, so it is the nodes that tell where a group lies.
        found = _of_points(mesh, node_of[np.append(nodes, lines).astype(int)], len(used))
        return replace(found, shells=np.unique(shells)) if len(shells) and found.edges is not None else found

    in_a_cell = np.zeros(len(points), bool)
    for block in blocks:
        in_a_cell[read.cells[block].data] = True
    groups = {name: group(name) for name in dict.fromkeys([*cell_sets, *point_sets])}
    return replace(mesh, groups={"all": mesh.of_plates(np.arange(len(mesh.shells)))} | groups, loose=points[~in_a_cell])


def _two_wide(mesh: GroupedMesh) -> GroupedMesh:
    """A single row of bricks has modes without any stiffness."""
    free = (mesh.sharing == 1).reshape(-1, 4)
    if not (narrow := (free[:, :2] & free[:, 2:]).any(axis=1)).any():
        return mesh
    where = place(mesh.nodes[mesh.shells[narrow][0]].mean(axis=0))
    note = f"Every element was cut into four, as the plate at {where} was only one wide."
    return replace(mesh.halved(), notes=(*mesh.notes, note))


@lru_cache(maxsize=8)
def read_mesh(file: NamedFile) -> GroupedMesh:
    try:
        read = _read(file)
    except InputError:
        raise
    except Exception as error:  # meshio lets through whatever a damaged file makes numpy raise
        cause = " ".join(str(error).split())[:200] or "it is damaged"
        advice = ". Save it without Mesh.SaveAll" * ("Incompatible cell data" in cause)
        raise InputError(Problem("shells.file", file, f"cannot be read as a mesh: {cause}{advice}")) from None
    try:
        return _two_wide(_grouped(read))
    except (ValueError, IndexError) as error:
        raise InputError(Problem("shells.file", file, str(error))) from None
