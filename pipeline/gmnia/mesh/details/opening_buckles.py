"""The imperfect shapes of a web with openings, and the names of the ways in which it can yield there."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from gmnia.mesh.member import MemberMesh
from gmnia.model import Panel, Region
from gmnia.steel.imperfections import OUTSTAND_TWIST, panel_imperfection
from gmnia.steel.section import REINFORCEMENT, WEB
from gmnia.structure import Opening, Post
from gmnia.survey.forces import MemberForces
from gmnia.survey.i_section import POSTS
from gmnia.survey.plates import SLENDER, plate_slenderness


class OpeningBuckles:
    """Shapes are sideways movements of every node, each with its amplitude."""

    def __init__(self, mesh: MemberMesh, forces: MemberForces) -> None:
        self.mesh, self.beam, self.forces, self.x = mesh, mesh.member.beam, forces, mesh.x
        self.z = mesh.surface.nodes[:, 2] - self.beam.web_middle(self.x)
        self.half_depth = self.beam.section(self.x).h_w / 2

    def _post(self, post: Post, shear_sign: float) -> tuple[np.ndarray, float]:
        """It twists: the compressed edge of one opening goes out, and that of the other in.

        A third as much of a plain bulge is added, which is how a post gives way under a load.
        """
        opening, others = post.opening, self.beam.openings
        reach, room = min(opening.width, opening.height) / 2, self.half_depth - abs(opening.offset)
        edges = [x for x in (post.x1, post.x2) if any(abs(x - each.x) - each.width / 2 < 1e-6 for each in others)]
        window = max(post.x1 - reach, 0), float(np.mean(edges)), min(post.x2 + reach, self.beam.span)
        up = np.clip((self.z - opening.offset) / np.minimum(room, 0.75 * opening.height), -1, 1)
        along = np.interp(self.x, window, (-1, 0, 1))
        along = along - 0.3 * shear_sign * up * (1 - along**2)
        shape = np.cos(np.pi / 2 * along) ** 2 * (np.sin(np.pi * up) + np.cos(np.pi / 2 * up) / 3)
        return shape, float(panel_imperfection(np.inf, opening.height))

    def _stem(self, opening: Opening, side: int) -> tuple[np.ndarray, float]:
        """The stem of a tee is an outstand above or below a rectangle."""
        stem = np.minimum(self.half_depth - opening.height / 2 - side * opening.offset, opening.width)
        inside = side * (self.z - opening.offset) - opening.height / 2
        along = np.sin(np.pi * np.clip((self.x - opening.x1) / opening.width, 0, 1))
        size = min(OUTSTAND_TWIST * float(stem.max()), float(panel_imperfection(np.inf, opening.width)))
        return along * np.clip(1 - inside / stem, 0, 1) * (inside > -1e-3), size

    def _panel(self, name: str, failure: str, parts: list[tuple[np.ndarray, float]]) -> Panel:
        mesh, amplitude, web = self.mesh, max(size for _, size in parts), self.mesh.shells_of(WEB)
        nodes, moved = mesh.nodes_of(mesh.on_the_web), np.zeros_like(self.x)
        for shape, size in parts:
            moved[nodes] += shape[nodes] / np.abs(shape[nodes]).max() * size / amplitude
        nodes = np.flatnonzero(np.abs(moved) > 1e-6)
        shells = web[np.abs(moved[mesh.surface.shells[web]]).max(axis=1) > 0.3]
        extent = self.x[nodes].min(), self.x[nodes].max()
        return mesh.panel(name, failure, extent, shells, nodes, np.outer(moved, (0, 1, 0)), amplitude)

    def panels(self) -> Iterator[Panel]:
        plates = self.beam.transverse_stiffeners
        free = (each for each in self.forces.posts if not any(each.post.x1 < x < each.post.x2 for x in plates))
        if posts := [self._post(each.post, each.shear_sign) for each in free]:
            yield self._panel(POSTS, "buckling of a web post", posts)
        if stems := [self._stem(each, side) for each in self.beam.openings if not each.is_round for side in (-1, 1)]:
            panel = self._panel("stems of the tees", "buckling of a tee's stem", stems)
            flats = (each.reinforcement for each in self.beam.openings if not each.is_round)
            yield replace(panel, either_way=any(each and each.sides == 1 for each in flats))
        yield from self._twists()

    def _twists(self) -> Iterator[Panel]:
        """The flats along an opening are outstands, and twist in waves of about four times their width."""
        mesh = self.mesh
        for opening in self.beam.openings:
            flats = None if opening.is_round else opening.reinforcement
            if flats and plate_slenderness(flats.width, flats.thickness, 0.43, flats.steel) > SLENDER:
                shells = mesh.shells_of(REINFORCEMENT)
                shells = shells[np.abs(mesh.middles[shells] - opening.x) < opening.width / 2]
                count, along = max(round(opening.width / (4 * flats.width)), 1), (self.x - opening.x1) / opening.width
                shape = np.outer(np.sin(np.pi * count * along) * mesh.surface.nodes[:, 1] / flats.width, (0, 0, 1))
                failure = "twisting of an opening's flats"
                extent = (opening.x1, opening.x2)
                size = OUTSTAND_TWIST * flats.width
                yield mesh.panel(REINFORCEMENT, failure, extent, shells, mesh.nodes_of(shells), shape, size)

    def regions(self) -> Iterator[Region]:
        """A shell takes the name of the first that it lies in."""
        own = self.mesh.shells
        x, z = (values[self.mesh.surface.shells[own]].mean(axis=1) for values in (self.x, self.z))
        for post in (each.post for each in self.forces.posts if each.post.pitch):
            level = np.abs(z - post.opening.offset) < post.opening.height * (0.3 if post.is_round else 0.4)
            yield Region("yielding of a web post", own[level & (np.abs(x - post.x) < post.pitch / 2)])
        for each in self.forces.openings:
            failure = "yielding of the tees at an opening" if each.is_axial else "Vierendeel bending at an opening"
            yield Region(failure, own[np.abs(x - each.opening.x) < each.opening.width / 2 + each.opening.height / 5])
