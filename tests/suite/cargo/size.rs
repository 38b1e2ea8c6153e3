//! Large grammars in a user's crate.

use std::fmt::Write;

use crate::cargo::user::{Crate, FUSED, MAIN};
use crate::support::lrgen;

#[test]
fn direct_code_of_any_size_compiles() {
    let rule = |n: usize| {
        format!("rule R{n} -> u32 {{ \"a\" v:R{0} => v + 1, \"b\" v:R{0} => v }}\n", n + 1)
    };
    let rules: String = (0..700).map(rule).collect();
    let user = Crate::new();
    user.write("calc.lr", &format!("#![backend(direct)] pub rule Sum -> u32 {{ R0 }} {rules} rule R700 -> u32 {{ () => 0 }}"));
    user.write("src/main.rs", &MAIN.replace("1+2", &"ab".repeat(350)));
    assert_eq!(user.cargo(&format!("run {FUSED}")).success(), "Ok(350)\n");
}

/// Each alternative has a token, a rule and a type of its own, and moves values of 232 bytes.
fn alternatives(count: usize, is_extern: bool) -> String {
    let lines = |line: fn(usize) -> String| (1..count).map(line).collect::<String>();
    let tokens: String = if is_extern {
        let valued: String = lines(|n| format!("K{n} -> [u64; 29] = ({n}, _),\n"));
        format!("extern (u16, [u64; 29]) {{ {valued} K0 = (0, ..) }}")
    } else {
        lines(|n| format!("token K{n} = \"k{n};\";\n")) + "token K0 = \"k0;\";"
    };
    let choices: String = lines(|n| format!("own:R{n} => own.0,\n"));
    let rules: String = lines(|n| {
        let action: String = format!("([l[0] + r[1] + {n}; 29], [(); {n}])");
        format!("rule R{n} -> ([u64; 29], [(); {n}]) {{ _key:K{n} l:Big r:Big => {action} }}\n")
    });
    let start: String = format!("pub rule Big -> [u64; 29] {{ K0 => [1; 29], {choices} }}");
    format!("#![recover] {tokens} {start} {rules}")
}

#[test]
fn a_parser_of_400_alternatives_runs_on_a_stack_of_128_kb() {
    let (user, mut modules, mut calls) = (Crate::new(), String::new(), String::new());
    for (name, is_extern) in [("built_in", false), ("own", true)] {
        let grammar: String = alternatives(400, is_extern);
        user.write(&format!("src/{name}.rs"), &lrgen("generate", grammar, &[]).success());
        let [valid, broken]: [&str; 2] = if is_extern {
            ["[399, 0, 0].map(token)", "[399, 0].map(token)"]
        } else {
            ["\"k399;k0;k0;\"", "\"k399;k0;\""]
        };
        modules.extend(["mod ", name, ";"]);
        write!(calls, "{name}::parse_big({valid}).ok(), {name}::recover_big({broken}).value,")
            .unwrap();
    }
    let main = format!(
        "{modules} fn main() {{
            let token = |n: u16| (Ok::<_, ()>((n, [0; 29])), 0..1);
            let work = move || [{calls}].map(|big| big.unwrap()[0]);
            let thread = std::thread::Builder::new().stack_size(128_000).spawn(work);
            print!(\"{{:?}}\", thread.unwrap().join().unwrap());
        }}"
    );
    assert_eq!(user.write("src/main.rs", &main).cargo("run").success(), format!("{:?}", [401; 4]));
}
