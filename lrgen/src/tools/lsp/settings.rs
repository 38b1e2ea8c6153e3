//! What the client may set. `docs/editors.md` lists it.

use serde_json::Value;

use crate::tools::selection::Selection;

#[derive(Clone, Default, PartialEq)]
pub struct Settings {
    /// Off unless it is asked for, since it runs the package's build scripts.
    pub runs_cargo: bool,
    pub selection: Selection,
}

impl Settings {
    /// Takes the keys that `object` has, by themselves or under `lrgen`.
    pub fn update(&mut self, object: &Value) {
        let object: &Value = object.get("lrgen").unwrap_or(object);
        let Selection { features, no_default_features, all_features, target, cfg } =
            &mut self.selection;
        for (key, switch) in [
            ("cargoCheck", &mut self.runs_cargo),
            ("noDefaultFeatures", no_default_features),
            ("allFeatures", all_features),
        ] {
            *switch = object[key].as_bool().unwrap_or(*switch);
        }
        if let Some(triple) = object.get("target") {
            *target = triple.as_str().filter(|triple| !triple.is_empty()).map(str::to_owned);
        }
        for (key, list) in [("features", features), ("cfg", cfg)] {
            if let Some(items) = object[key].as_array() {
                *list = items.iter().filter_map(Value::as_str).map(str::to_owned).collect();
            }
        }
    }
}
