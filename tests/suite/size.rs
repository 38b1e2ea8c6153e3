//! Large grammars in a user's crate.

use crate::support::lrgen;
use crate::user::{Crate, MAIN};

#[test]
fn direct_code_of_any_size_compiles() {
    let rule = |n: usize| {
        format!("rule R{n} -> u32 {{ \"a\" v:R{0} => v + 1, \"b\" v:R{0} => v }}\n", n + 1)
    };
    let rules: String = (0..700).map(rule).collect();
    let user = Crate::new();
    user.write("calc.lr", &format!("#![backend(direct)] pub rule Sum -> u32 {{ R0 }} {rules} rule R700 -> u32 {{ () => 0 }}"));
    user.write("src/main.rs", &MAIN.replace("1+2", &"ab".repeat(350)));
    assert_eq!(user.cargo("run").success(), "Ok(350)\n");
}

/// Each alternative has a token of its own, and moves values of 232 bytes.
fn alternatives(count: usize, back_end: &str, is_extern: bool) -> String {
    let lines = |line: fn(usize) -> String| (0..count).map(line).collect::<String>();
    let tokens: String = if is_extern {
        format!(
            "extern (u16, [u64; 29]) {{ {} }}",
            lines(|n| format!("K{n} -> [u64; 29] = ({n}, _),\n"))
        )
    } else {
        lines(|n| format!("token K{n} = \"k{n};\";\n"))
    };
    let rest: String = lines(|n| format!("_key:K{n} l:Big r:Big => [l[0] + r[1] + {n}; 29],\n"));
    let rest: String = rest.split_once('\n').unwrap().1.to_owned();
    format!(
        "#![backend({back_end})] #![recover] {tokens} pub rule Big -> [u64; 29] {{ K0 => [1; 29], {rest} }}"
    )
}

#[test]
fn a_parser_needs_no_more_stack_for_a_larger_grammar() {
    let user = Crate::new();
    let (mut modules, mut calls): (String, String) = Default::default();
    for (back_end, is_extern) in
        [("auto", false), ("direct", false), ("auto", true), ("direct", true)]
    {
        let name: String = format!("{back_end}_{is_extern}");
        let module: String =
            lrgen("generate", alternatives(400, back_end, is_extern), &[]).success();
        user.write(&format!("src/{name}.rs"), &module);
        let input: &str = if is_extern {
            "[399, 0, 0].map(|n| (Ok::<_, ()>((n, [0; 29])), 0..1))"
        } else {
            "\"k399;k0;k0;\""
        };
        modules.extend(["mod ", &name, ";"]);
        calls.extend([
            &name,
            "::parse_big(",
            input,
            ").ok(), ",
            &name,
            "::recover_big(",
            input,
            ").value,",
        ]);
    }
    let main = format!(
        "{modules} fn main() {{
            let thread = std::thread::Builder::new().stack_size(128_000);
            let work = || [{calls}].map(|big| big.unwrap()[0]);
            print!(\"{{:?}}\", thread.spawn(work).unwrap().join().unwrap());
        }}"
    );
    assert_eq!(user.write("src/main.rs", &main).cargo("run").success(), format!("{:?}", [401; 8]));
}
