//! What the client may set. `docs/editors.md` lists it.

use serde_json::Value;

#[derive(Clone, Default, PartialEq)]
pub struct Settings {
    /// Off unless it is asked for, since it runs the package's build scripts.
    pub runs_cargo: bool,
    pub features: Vec<String>,
    pub cfg: Vec<String>,
}

impl Settings {
    /// Takes the keys that `object` has, by themselves or under `lrgen`.
    pub fn update(&mut self, object: &Value) {
        let object: &Value = object.get("lrgen").unwrap_or(object);
        self.runs_cargo = object["cargoCheck"].as_bool().unwrap_or(self.runs_cargo);
        for (key, list) in [("features", &mut self.features), ("cfg", &mut self.cfg)] {
            if let Some(items) = object[key].as_array() {
                *list = items.iter().filter_map(Value::as_str).map(str::to_owned).collect();
            }
        }
    }
}
