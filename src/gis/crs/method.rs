//! A WKT 1 projection, in the OGC or the ESRI dialect, in PROJ's syntax.

use super::wkt::{Node, simplified};
use crate::error::{Error, Result};

pub struct Method {
    /// Without ellipsoid, in metres.
    pub proj: String,
    /// Whether it ignores the ellipsoid, as web maps do.
    pub on_sphere: bool,
    /// The file's axes are south and west, in that order, as in Křovák's original grid.
    pub south_west: bool,
}

struct Parameters<'a> {
    crs: &'a Node,
    degrees_per_unit: f64,
}

impl Parameters<'_> {
    fn get(&self, names: &[&str]) -> Option<f64> {
        names.iter().find_map(|name| {
            self.crs.all("PARAMETER").find(|parameter| simplified(parameter.name()) == *name)?.number(1)
        })
    }

    fn angle(&self, names: &[&str]) -> Option<f64> {
        self.get(names).map(|angle| angle * self.degrees_per_unit)
    }
}

pub fn of(crs: &Node, degrees_per_unit: f64, metres_per_unit: f64) -> Result<Method> {
    let parameters = Parameters { crs, degrees_per_unit };
    let written = crs.child("PROJECTION").map_or("", Node::name);
    let name = simplified(written);
    let latitude = parameters.angle(&["latitudeoforigin", "latitudeofcenter"]).unwrap_or(0.0);
    let longitude = parameters.angle(&["centralmeridian", "longitudeofcenter", "longitudeoforigin"]).unwrap_or(0.0);
    let [first, second] = ["standardparallel1", "standardparallel2"].map(|name| parameters.angle(&[name]));
    let scale = parameters.get(&["scalefactor"]).unwrap_or(1.0);
    let azimuth = parameters.angle(&["azimuth"]).unwrap_or(0.0);
    let skew = parameters.angle(&["rectifiedgridangle", "xyplanerotation"]).unwrap_or(azimuth);
    let parallels = format!("+lat_1={} +lat_2={}", first.unwrap_or(latitude), second.or(first).unwrap_or(latitude));
    let oblique = format!("omerc +lonc={longitude} +alpha={azimuth} +gamma={skew}");
    let true_scale = first.map_or_else(String::new, |parallel| format!("+lat_ts={parallel}"));
    let polar = |parallel: f64| format!("stere +lat_0={} +lat_ts={parallel}", 90f64.copysign(parallel));

    let method = match name.as_str() {
        "transversemercator" | "gausskruger" | "transversemercatorcomplex" if scale < 0.0 => {
            format!("tmerc +axis=wsu +k_0={}", -scale)
        }
        "transversemercator" | "gausskruger" | "transversemercatorcomplex" => "tmerc".into(),
        "transversemercatorsouthorientated" => "tmerc +axis=wsu".into(),
        "lambertconformalconic" | "lambertconformalconic1sp" | "lambertconformalconic2sp" => format!("lcc {parallels}"),
        "albers" | "albersconicequalarea" => format!("aea {parallels}"),
        "equidistantconic" => format!("eqdc {parallels}"),
        "lambertazimuthalequalarea" => "laea".into(),
        "mercator"
        | "mercator1sp"
        | "mercator2sp"
        | "mercatorauxiliarysphere"
        | "popularvisualisationpseudomercator" => format!("merc {true_scale}"),
        "obliquestereographic" | "doublestereographic" => "sterea".into(),
        "stereographic" => "stere".into(),
        "polarstereographic" | "stereographicnorthpole" | "stereographicsouthpole" => polar(first.unwrap_or(latitude)),
        "hotineobliquemercatorazimuthcenter" | "obliquemercator" if (azimuth - 90.0).abs() < 1e-6 => "somerc".into(),
        "swissobliquecylindrical" => "somerc".into(),
        "hotineobliquemercatorazimuthcenter" | "obliquemercator" | "rectifiedskeworthomorphiccenter" => oblique,
        "hotineobliquemercator"
        | "hotineobliquemercatorazimuthnaturalorigin"
        | "rectifiedskeworthomorphicnaturalorigin" => oblique + " +no_uoff",
        "krovak" => "krovak".into(),
        "cassini" | "cassinisoldner" => "cass".into(),
        "polyconic" => "poly".into(),
        "azimuthalequidistant" => "aeqd".into(),
        "cylindricalequalarea" => format!("cea {true_scale}"),
        "mollweide" => "moll".into(),
        "sinusoidal" => "sinu".into(),
        _ => return Err(Error::new(format!("the projection \"{written}\" of {} is not built in", crs.name()))),
    };
    let [east, north] =
        ["falseeasting", "falsenorthing"].map(|name| parameters.get(&[name]).unwrap_or(0.0) * metres_per_unit);
    // Where a key comes twice, the first counts.
    let proj = format!("+proj={method} +lat_0={latitude} +lon_0={longitude} +k_0={scale} +x_0={east} +y_0={north}");

    let turned = parameters.get(&["xyplanerotation"]).map(|rotation| rotation != 0.0);
    let axes_say_south =
        crs.child("AXIS").and_then(|axis| axis.values.get(1)).is_some_and(|way| way.eq_ignore_ascii_case("south"));
    let web_extension =
        crs.child("EXTENSION").is_some_and(|extension| extension.values.iter().any(|text| text.contains("+b=6378137")));
    Ok(Method {
        proj,
        on_sphere: web_extension || name.contains("auxiliarysphere") || name.contains("pseudomercator"),
        south_west: name == "krovak" && turned.map_or(axes_say_south, |turned| !turned),
    })
}
