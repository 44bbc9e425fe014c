"""Writes src/report/page/land.txt, the outlines that the maps draw behind a network.

    python scripts/make_land.py FOLDER

FOLDER holds ne_50m_land.shp and ne_50m_lakes.shp of Natural Earth (naturalearthdata.com), which is in the public
domain. conda-forge's cartopy_offlinedata has them, in share/cartopy/shapefiles/natural_earth/physical.
The script needs pyshp and shapely.

Each line of the result is one closed outline, in hundredths of a degree: the longitude and latitude of its first
point, and then the steps to each further point. An outline within another is a lake.
"""

import sys
from itertools import pairwise
from pathlib import Path

import shapefile
import shapely

TOLERANCE = 0.03  # degrees, or about 3 km
LEAST_AREA = {"land": 0.02, "lakes": 0.7}  # square degrees
ANTARCTICA = -60  # what lies wholly south of this is left out


def outlines(folder, layer):
    for shape in shapefile.Reader(folder / f"ne_50m_{layer}.shp").shapes():
        for polygon in shapely.get_parts(shapely.geometry.shape(shape)):
            for ring in shapely.get_rings(polygon.simplify(TOLERANCE)):
                if shapely.Polygon(ring).area >= LEAST_AREA[layer] and ring.bounds[3] > ANTARCTICA:
                    yield [(round(100 * lon), round(100 * lat)) for lon, lat in ring.coords[:-1]]


def line_of(points):
    return " ".join(f"{x - x0} {y - y0}" for (x0, y0), (x, y) in pairwise([(0, 0), *points])) + "\n"


if __name__ == "__main__":
    lines = [line_of(points) for layer in LEAST_AREA for points in outlines(Path(sys.argv[1]), layer)]
    (Path(__file__).resolve().parents[1] / "src/report/page/land.txt").write_text("".join(lines))
