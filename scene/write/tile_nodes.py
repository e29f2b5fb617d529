"""The Geometry Nodes group that lays the whole tiles.

A covering's mesh holds the cut tiles, one model of a whole tile, and a loose vertex for each place
that the model goes to. So all of them share the material slots, and need no second object.
"""

from __future__ import annotations

from typing import Any

import bpy

from ..attributes import IS_MODEL, IS_PLACE, TILE_ROTATION, TILE_SCALE

NAME = "Lay Roof Tiles"


def tile_nodes() -> Any:
    """The file's own group of that name, or else a new one."""
    if (found := bpy.data.node_groups.get((NAME, None))) is not None:  # type: ignore[arg-type]
        return found
    tree: Any = bpy.data.node_groups.new(NAME, "GeometryNodeTree")
    if bpy.app.version < (4, 0):
        tree.inputs.new("NodeSocketGeometry", "Geometry")
        tree.outputs.new("NodeSocketGeometry", "Geometry")
    else:
        tree.is_modifier = True
        for way in ("INPUT", "OUTPUT"):
            tree.interface.new_socket("Geometry", in_out=way, socket_type="NodeSocketGeometry")

    def add(kind: str, column: int, row: int, **inputs: Any) -> Any:
        node = tree.nodes.new(kind)
        node.location = 220 * column, -180 * row
        for name, socket in inputs.items():
            tree.links.new(socket, node.inputs[name])
        return node

    def named(name: str, data_type: str, column: int, row: int) -> Any:
        node = add("GeometryNodeInputNamedAttribute", column, row)
        node.data_type, node.inputs["Name"].default_value = data_type, name
        return next(socket for socket in node.outputs if socket.enabled)  # 3.4 has one a type

    def separated(geometry: Any, name: str, column: int) -> Any:
        chosen = named(name, "BOOLEAN", column - 1, 1)
        node = add("GeometryNodeSeparateGeometry", column, 0, Geometry=geometry, Selection=chosen)
        return node.outputs

    model, rest = separated(add("NodeGroupInput", 0, 0).outputs[0], IS_MODEL, 1)
    places, cut_tiles = separated(rest, IS_PLACE, 2)
    poses = {
        "Rotation": named(TILE_ROTATION, "FLOAT_VECTOR", 2, 2),
        "Scale": named(TILE_SCALE, "FLOAT_VECTOR", 2, 3),
    }
    whole = add("GeometryNodeInstanceOnPoints", 3, 1, Points=places, Instance=model, **poses)
    joined = add("GeometryNodeJoinGeometry", 4, 0, Geometry=cut_tiles)
    tree.links.new(whole.outputs[0], joined.inputs[0])
    add("NodeGroupOutput", 5, 0, Geometry=joined.outputs[0])
    return tree
