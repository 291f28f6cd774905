//! The built-in coordinate systems against GDAL's, in the middle of each one's area of use.

use std::io::Write;
use std::process::{Command, Stdio};

use geo::{Coord, Distance, Haversine, Point};

use super::crs::Crs;

/// Shifts of one datum differ by this much among themselves.
const METRES: f64 = 30.0;
const NAMED: [u32; 12] = [2056, 2065, 3035, 3844, 3857, 3908, 4326, 5514, 6991, 27572, 31276, 31700];

/// For each line `code<tab>prj`: a place, GDAL's coordinates of it by the code, and the place that these are by the .prj.
const ASK_GDAL: &str = r#"
import sys
from osgeo import gdal, osr
osr.UseExceptions()
gdal.PushErrorHandler("CPLQuietErrorHandler")
def system(load):
    crs = osr.SpatialReference()
    load(crs)
    crs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return crs
wgs84 = system(lambda crs: crs.ImportFromEPSG(4326))
known_shifts = osr.CoordinateTransformationOptions()
known_shifts.SetBallparkAllowed(False)
for line in sys.stdin.read().splitlines():
    code, prj = line.split("\t")
    try:
        listed = system(lambda crs: crs.ImportFromEPSG(int(code)))
        use = listed.GetAreaOfUse()
        width = (use.east_lon_degree - use.west_lon_degree) % 360
        place = ((use.west_lon_degree + width / 2 + 180) % 360 - 180, (use.south_lat_degree + use.north_lat_degree) / 2)
        x, y, _ = osr.CoordinateTransformation(wgs84, listed, known_shifts).TransformPoint(*place)
        written = system(lambda crs: crs.ImportFromESRI([prj]))
        print(code, *place, x, y, *osr.CoordinateTransformation(written, wgs84).TransformPoint(x, y)[:2])
    except (RuntimeError, AttributeError):
        pass
"#;

/// `EVERY_NTH_CRS=1` tries them all.
#[test]
#[ignore = "needs GDAL"]
fn a_system_agrees_with_gdal_or_warns_and_so_does_its_prj() {
    let every: usize = std::env::var("EVERY_NTH_CRS").map_or(40, |every| every.parse().unwrap());
    let built_in = |code: &u32| Crs::from_epsg(*code).is_ok_and(|crs| crs.is_built_in());
    let codes: Vec<u32> = (2000..33_000).filter(built_in).step_by(every).chain(NAMED).collect();
    let lines: String =
        codes.iter().map(|&code| format!("{code}\t{}\n", Crs::from_epsg(code).unwrap().esri_wkt())).collect();
    let mut gdal = Command::new("/usr/bin/python3")
        .args(["-c", ASK_GDAL])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    gdal.stdin.take().unwrap().write_all(lines.as_bytes()).unwrap();
    let answers = String::from_utf8(gdal.wait_with_output().unwrap().stdout).unwrap();
    assert!(answers.lines().count() > codes.len() * 3 / 4);

    let mut faults = Vec::new();
    for line in answers.lines().filter(|line| !line.contains("inf")) {
        let numbers: Vec<f64> = line.split(' ').map(|number| number.parse().unwrap()).collect();
        let [code, longitude, latitude, x, y, prj_longitude, prj_latitude] = numbers[..] else { panic!("{line}") };
        let (crs, place) = (Crs::from_epsg(code as u32).unwrap(), Point::new(longitude, latitude));
        let mut ours = [Coord { x, y }];
        // A refusal is no silent error.
        if crs.to_wgs84(&mut ours).is_err() || crs.doubtful_datum(ours[0]).is_some() || crs.replacement().is_some() {
            assert!(!NAMED.contains(&(code as u32)), "{code}");
            continue;
        }
        let off =
            [Point(ours[0]), Point::new(prj_longitude, prj_latitude)].map(|found| Haversine.distance(found, place));
        faults.extend(
            off.iter().any(|off| *off > METRES).then(|| format!("{code}: {:.0} m, .prj {:.0} m", off[0], off[1])),
        );
    }
    assert!(faults.is_empty(), "{} of {}:\n{}", faults.len(), codes.len(), faults.join("\n"));
}
