//! A coordinate system in ESRI's dialect of well-known text, which is what a shapefile's `.prj` is read as.

use super::wkt::{Node, simplified};

const NAMES: &str = include_str!("../../../shapes/esri_names.csv");
const WEB_MERCATOR_RADIUS: &str = "+b=6378137";

/// ESRI's names for a parameter that the other dialect calls so, in simplified form.
const PARAMETERS: [(&str, &str); 13] = [
    ("falseeasting", "False_Easting"),
    ("falsenorthing", "False_Northing"),
    ("centralmeridian", "Central_Meridian"),
    ("longitudeofcenter", "Central_Meridian"),
    ("standardparallel1", "Standard_Parallel_1"),
    ("standardparallel2", "Standard_Parallel_2"),
    ("pseudostandardparallel1", "Pseudo_Standard_Parallel_1"),
    ("scalefactor", "Scale_Factor"),
    ("azimuth", "Azimuth"),
    ("latitudeoforigin", "Latitude_Of_Origin"),
    ("latitudeofcenter", "Latitude_Of_Origin"),
    ("rectifiedgridangle", "XY_Plane_Rotation"),
    ("xyplanerotation", "XY_Plane_Rotation"),
];

/// It has no axes and no codes. A text that is ESRI's already, or that is not WKT 1, stays as it is.
pub fn esri_wkt(text: &str) -> String {
    let converted = || {
        let root = Node::parse(text).ok()?;
        let geographic = root.find("GEOGCS").filter(|it| !it.name().starts_with("GCS_"))?;
        match root.find("PROJCS") {
            Some(projected) => projcs(projected, geographic),
            None => geogcs(geographic),
        }
    };
    converted().unwrap_or_else(|| text.into())
}

/// ESRI keeps the signs of S-JTSK and CH1903+, and readers know a system by its name.
fn with_underscores(name: &str) -> String {
    let is_gap = |character: char| !character.is_ascii_alphanumeric() && !"+-".contains(character);
    let words = name.split(is_gap).filter(|word| word.contains(char::is_alphanumeric));
    words.collect::<Vec<_>>().join("_")
}

fn geogcs(node: &Node) -> Option<String> {
    let (datum, meridian) = (node.child("DATUM")?, node.child("PRIMEM")?);
    let spheroid = datum.child("SPHEROID")?;
    let listed = |node: &Node| {
        let code = node.epsg()?.to_string();
        NAMES.lines().find_map(|line| {
            line.strip_prefix(&node.keyword)?.strip_prefix(',')?.strip_prefix(&code)?.strip_prefix(',')
        })
    };
    let name = |node: &Node, prefix: &str| {
        listed(node).map_or_else(|| format!("{prefix}{}", with_underscores(node.name())), String::from)
    };
    // Without a name that readers know, only the stated shift says where the datum lies.
    let shift = datum.child("TOWGS84").filter(|_| listed(datum).is_none());
    let radians = node.child("UNIT")?.number(1)?;
    let unit = if (radians.to_degrees() - 0.9).abs() < 1e-6 { "Grad" } else { "Degree" };
    Some(format!(
        "GEOGCS[\"{}\",DATUM[\"{}\",SPHEROID[\"{}\",{:?},{:?}]{}],PRIMEM[\"{}\",{:?}],UNIT[\"{unit}\",{radians:?}]]",
        name(node, "GCS_"),
        name(datum, "D_"),
        name(spheroid, ""),
        spheroid.number(1)?,
        spheroid.number(2)?,
        shift.map_or_else(String::new, |shift| format!(",TOWGS84[{}]", shift.values.join(","))),
        with_underscores(meridian.name()),
        meridian.number(1)?,
    ))
}

fn projcs(node: &Node, geographic: &Node) -> Option<String> {
    let mut projection = Projection { name: node.child("PROJECTION")?.name().to_owned(), parameters: Vec::new() };
    for parameter in node.all("PARAMETER") {
        let known = PARAMETERS.iter().find(|names| names.0 == simplified(parameter.name()));
        projection.set(known.map_or(parameter.name(), |names| names.1), parameter.number(1)?);
    }
    let inverse_flattening = geographic.find("SPHEROID")?.number(2)?;
    projection.translate(node, if inverse_flattening == 0.0 { 0.0 } else { 1.0 / inverse_flattening });
    let parameters: String =
        projection.parameters.iter().map(|(name, value)| format!("PARAMETER[\"{name}\",{value:?}],")).collect();
    let unit = node.child("UNIT")?;
    let unit_name = match simplified(unit.name()).as_str() {
        "metre" | "meter" => "Meter".into(),
        "ussurveyfoot" => "Foot_US".into(),
        "foot" => "Foot".into(),
        _ => with_underscores(unit.name()),
    };
    Some(format!(
        "PROJCS[\"{}\",{},PROJECTION[\"{}\"],{parameters}UNIT[\"{unit_name}\",{:?}]]",
        with_underscores(node.name()),
        geogcs(geographic)?,
        projection.name,
        unit.number(1)?
    ))
}

struct Projection {
    name: String,
    parameters: Vec<(String, f64)>,
}

impl Projection {
    fn take(&mut self, name: &str) -> Option<f64> {
        let position = self.parameters.iter().position(|parameter| parameter.0 == name)?;
        Some(self.parameters.remove(position).1)
    }

    fn get(&self, name: &str) -> Option<f64> {
        self.parameters.iter().find(|parameter| parameter.0 == name).map(|parameter| parameter.1)
    }

    fn set(&mut self, name: &str, value: f64) {
        self.take(name);
        self.parameters.push((name.into(), value));
    }

    fn rename(&mut self, from: &str, to: &str) {
        if let Some(value) = self.take(from) {
            self.set(to, value);
        }
    }

    fn translate(&mut self, crs: &Node, flattening: f64) {
        let latitude = self.get("Latitude_Of_Origin").unwrap_or(0.0);
        let name = match simplified(&self.name).as_str() {
            "transversemercatorsouthorientated" => {
                self.set("Scale_Factor", -self.get("Scale_Factor").unwrap_or(1.0));
                "Transverse_Mercator"
            }
            "lambertconformalconic1sp" => {
                self.set("Standard_Parallel_1", latitude);
                "Lambert_Conformal_Conic"
            }
            "lambertconformalconic2sp" => "Lambert_Conformal_Conic",
            "albersconicequalarea" => "Albers",
            "obliquestereographic" => "Double_Stereographic",
            "cassinisoldner" => "Cassini",
            "mercator1sp" | "mercator2sp" => self.mercator(crs, flattening),
            "polarstereographic" if latitude.abs() == 90.0 && self.get("Scale_Factor") != Some(1.0) => "Stereographic",
            "polarstereographic" => {
                self.take("Scale_Factor");
                self.rename("Latitude_Of_Origin", "Standard_Parallel_1");
                if latitude > 0.0 { "Stereographic_North_Pole" } else { "Stereographic_South_Pole" }
            }
            "hotineobliquemercatorazimuthcenter" => {
                self.oblique("Hotine_Oblique_Mercator_Azimuth_Center", "Rectified_Skew_Orthomorphic_Center")
            }
            "hotineobliquemercator" => self.oblique(
                "Hotine_Oblique_Mercator_Azimuth_Natural_Origin",
                "Rectified_Skew_Orthomorphic_Natural_Origin",
            ),
            "krovak" => self.krovak(crs),
            _ => return,
        };
        self.name = name.into();
    }

    /// ESRI has no scale here, but the parallel on which it is 1.
    fn mercator(&mut self, crs: &Node, flattening: f64) -> &'static str {
        self.take("Latitude_Of_Origin");
        let scale = self.take("Scale_Factor").unwrap_or(1.0).powi(2);
        let eccentricity_squared = flattening * (2.0 - flattening);
        let parallel = ((1.0 - scale) / (1.0 - scale * eccentricity_squared)).max(0.0).sqrt().asin().to_degrees();
        self.set("Standard_Parallel_1", self.get("Standard_Parallel_1").unwrap_or(parallel));
        if !crs.all("EXTENSION").any(|it| it.values.iter().any(|text| text.contains(WEB_MERCATOR_RADIUS))) {
            return "Mercator";
        }
        self.set("Auxiliary_Sphere_Type", 0.0);
        "Mercator_Auxiliary_Sphere"
    }

    fn centre(&mut self) {
        self.rename("Central_Meridian", "Longitude_Of_Center");
        self.rename("Latitude_Of_Origin", "Latitude_Of_Center");
    }

    fn oblique(&mut self, plain: &'static str, skewed: &'static str) -> &'static str {
        self.centre();
        if self.get("XY_Plane_Rotation").is_some_and(|skew| Some(skew) != self.get("Azimuth")) {
            return skewed;
        }
        self.take("XY_Plane_Rotation");
        plain
    }

    fn krovak(&mut self, crs: &Node) -> &'static str {
        self.centre();
        let is_south_west =
            crs.child("AXIS").and_then(|axis| axis.values.get(1)).is_some_and(|way| way.eq_ignore_ascii_case("south"));
        self.set("X_Scale", if is_south_west { 1.0 } else { -1.0 });
        self.set("Y_Scale", 1.0);
        self.set("XY_Plane_Rotation", if is_south_west { 0.0 } else { 90.0 });
        "Krovak"
    }
}
