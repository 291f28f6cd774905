"""Rebuild the tables of datums and names in shapes/ from PROJ's copy of the EPSG dataset.

Usage: python scripts/build_datum_shifts.py PATH/TO/proj.db
"""

import csv
import math
import re
import sqlite3
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

SHAPES = Path(__file__).resolve().parent.parent / "shapes"
ARC_SECOND = math.pi / 180 / 3600
# WGS 84, ETRS89, NAD83, GDA94, SIRGAS 2000: within two metres of each other.
MODERN_FRAMES = ("4326", "4258", "4269", "4283", "4674")
WGS84_DATUM = "6326"
COORDINATE_FRAME_METHODS = ("9607", "9636")
METHODS = ("9603", "9606", *COORDINATE_FRAME_METHODS)

SHIFTS = """
select d.code, h.code, h.{other}_crs_code, h.method_code, coalesce(h.accuracy, 999),
       e.west_lon, e.south_lat, e.east_lon, e.north_lat,
       h.tx * t.conv_factor, h.ty * t.conv_factor, h.tz * t.conv_factor,
       h.rx * r.conv_factor, h.ry * r.conv_factor, h.rz * r.conv_factor,
       h.scale_difference * s.conv_factor, h.px, h.py, h.pz
from helmert_transformation h
join geodetic_crs c on c.auth_name = h.{own}_crs_auth_name and c.code = h.{own}_crs_code
join geodetic_datum own on own.auth_name = 'EPSG' and own.code = c.datum_code
-- "X (Ferro)" is the datum X on another prime meridian, with the same shifts.
join geodetic_datum d on d.auth_name = 'EPSG'
     and (d.code = own.code or (d.prime_meridian_code != own.prime_meridian_code and d.name like own.name || ' (%)'))
join usage u on u.object_table_name = 'helmert_transformation'
     and u.object_auth_name = h.auth_name and u.object_code = h.code
join extent e on e.auth_name = u.extent_auth_name and e.code = u.extent_code
join unit_of_measure t on t.auth_name = 'EPSG' and t.code = h.translation_uom_code
left join unit_of_measure r on r.auth_name = 'EPSG' and r.code = h.rotation_uom_code
left join unit_of_measure s on s.auth_name = 'EPSG' and s.code = h.scale_difference_uom_code
where h.auth_name = 'EPSG' and not h.deprecated and c.auth_name = 'EPSG'
  and h.code not in (select superseded_code from supersession
                     where superseded_table_name = 'helmert_transformation'
                       and replacement_table_name = 'helmert_transformation' and same_source_target_crs)
"""

NAMES = """
select code, name from geodetic_datum where auth_name = 'EPSG' and not deprecated
union select code, alt_name from alias_name where table_name = 'geodetic_datum' and auth_name = 'EPSG'
"""

# A withdrawn system often named the wrong datum, and its replacement has the right one.
REPLACED_DATUMS = """
select distinct old_base.datum_code, new_base.datum_code
from deprecation d
join projected_crs old on old.auth_name = 'EPSG' and old.code = d.deprecated_code
join projected_crs new on new.auth_name = 'EPSG' and new.code = d.replacement_code
join geodetic_crs old_base on old_base.auth_name = 'EPSG' and old_base.code = old.geodetic_crs_code
join geodetic_crs new_base on new_base.auth_name = 'EPSG' and new_base.code = new.geodetic_crs_code
join geodetic_datum a on a.auth_name = 'EPSG' and a.code = old_base.datum_code
join geodetic_datum b on b.auth_name = 'EPSG' and b.code = new_base.datum_code
where d.table_name = 'projected_crs' and a.code != b.code and a.ellipsoid_code = b.ellipsoid_code
order by 1, 2
"""

WITHDRAWN = """
select cast(deprecated_code as integer), min(cast(replacement_code as integer)) from deprecation
where table_name in ('projected_crs', 'geodetic_crs') and deprecated_auth_name = 'EPSG'
  -- Not those that only had their axes in another order.
  and not exists (select 1 from projected_crs old join projected_crs new using (geodetic_crs_code, conversion_code)
                  join axis a on a.coordinate_system_code = old.coordinate_system_code
                  join axis b on b.coordinate_system_code = new.coordinate_system_code and b.uom_code = a.uom_code
                  where old.code = deprecated_code and new.code = replacement_code)
group by 1 having count(*) = 1 order by 1
"""

ESRI_NAMES = """
select table_name, code, min(alt_name) from alias_name
where source = 'ESRI' and auth_name = 'EPSG' and (table_name != 'geodetic_crs' or alt_name like 'GCS%')
group by table_name, code
"""
KEYWORDS = {"geodetic_crs": "GEOGCS", "geodetic_datum": "DATUM", "ellipsoid": "SPHEROID"}


def simplified(name: str) -> str:
    """As src/gis/crs/datum.rs simplifies the names that it meets."""
    return re.sub("[^a-z0-9]", "", name.removeprefix("D_").lower())


def position_vector(method: str, values: Sequence[float | None]) -> list[float]:
    """Seven parameters about the Earth's centre: metres, arc seconds and parts per million."""
    tx, ty, tz, rx, ry, rz, scale, px, py, pz = (value or 0.0 for value in values)
    if method in COORDINATE_FRAME_METHODS:
        rx, ry, rz = -rx, -ry, -rz
    # Molodensky-Badekas rotates about a local point, which comes to a further translation.
    tx -= scale * px - rz * py + ry * pz
    ty -= rz * px + scale * py - rx * pz
    tz -= -ry * px + rx * py + scale * pz
    return [tx, ty, tz, rx / ARC_SECOND, ry / ARC_SECOND, rz / ARC_SECOND, scale * 1e6]


def write(name: str, header: str, rows: Iterable[Sequence[object]]) -> None:
    with (SHAPES / name).open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([header.split(","), *rows])


def main(database: str) -> None:
    epsg = sqlite3.connect(database)
    shifts = []
    forward = [(1, *row) for row in epsg.execute(SHIFTS.format(own="source", other="target"))]
    backward = [(-1, *row) for row in epsg.execute(SHIFTS.format(own="target", other="source"))]
    has_forward = {row[1] for row in forward if str(row[3]) in MODERN_FRAMES}
    backward = [row for row in backward if row[1] not in has_forward and str(row[1]) != WGS84_DATUM]
    for sign, datum, code, target, method, accuracy, *numbers in forward + backward:
        if str(target) in MODERN_FRAMES and str(method) in METHODS:
            west, south, east, north = numbers[:4]
            size = ((east - west) % 360 or 360) * (north - south)
            values = [*numbers[:4], *(sign * it for it in position_vector(str(method), numbers[4:]))]
            rank = (int(datum), accuracy, str(target) != "4326", size, int(code))
            shifts.append((rank, [datum, *(f"{round(value, 4) + 0.0:.10g}" for value in values)]))
    rows = dict.fromkeys(tuple(row) for _, row in sorted(shifts))
    for old, new in epsg.execute(REPLACED_DATUMS).fetchall():
        rows |= dict.fromkeys([(old, *row[1:]) for row in rows if row[0] == new])
    write("datum_shifts.csv", "datum,west,south,east,north,tx,ty,tz,rx,ry,rz,scale", rows)

    datums = {str(row[0]) for row in rows}
    names = {simplified(name): code for code, name in sorted(epsg.execute(NAMES), reverse=True) if str(code) in datums}
    write("datum_names.csv", "name,datum", sorted(names.items()))

    write("withdrawn_systems.csv", "code,replacement", epsg.execute(WITHDRAWN))
    aliases = [(KEYWORDS[table], code, name) for table, code, name in epsg.execute(ESRI_NAMES) if table in KEYWORDS]
    write("esri_names.csv", "keyword,code,name", sorted(aliases))


if __name__ == "__main__":
    main(sys.argv[1])
