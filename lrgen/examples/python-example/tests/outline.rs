//! `--outline`, and the lossless trees below it.

#[expect(dead_code, reason = "the library is enough here")]
mod corpus;
#[path = "../../../../tests/src/tree_laws.rs"]
mod tree_laws;

use std::fs;

use assert_cmd::Command;
use python_example::outline::outline;
use python_example::tree_file;

const BROKEN: &str = "\
class A(B:
    @cached
    async def f(self, x
        def inner(): return f'{x
    print(a,
    @property
    def g(self): pass
def (): pass
def h(): pass
";

#[test]
fn a_broken_file_has_an_outline_and_its_errors_whatever_its_line_ends() {
    let folder = tempfile::tempdir().unwrap();
    let wanted: &str = "    1  class A
    3      async def f
    4          def inner
    7      def g
    8  def ?
    9  def h
";
    for line_end in ["\n", "\r\n", "\r"] {
        fs::write(folder.path().join("a.py"), BROKEN.replace('\n', line_end)).unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_python-example"));
        let outcome = command
            .current_dir(&folder)
            .args(["--outline", "a.py"])
            .assert()
            .code(1)
            .stdout(wanted);
        assert!(outcome.get_output().stderr.starts_with(b"error: expected"));
    }
}

#[test]
#[ignore = "needs Debian's Python"]
fn real_files_have_the_definitions_that_cpython_finds_and_a_tree_with_a_piece_cut_out() {
    const COUNT: &str = "import ast, sys
for path in sys.argv[1:]:
    nodes = ast.walk(ast.parse(open(path, 'rb').read()))
    print(sum(isinstance(n, (ast.ClassDef, ast.FunctionDef, ast.AsyncFunctionDef)) for n in nodes))";
    let (paths, mut random) = (corpus::paths(&corpus::LIBRARY), fastrand::Rng::with_seed(1));
    let counts = Command::new("/usr/bin/python3").args(["-c", COUNT]).args(&paths).unwrap().stdout;
    let counts: Vec<usize> =
        str::from_utf8(&counts).unwrap().lines().flat_map(str::parse).collect();
    assert_eq!(counts.len(), paths.len());
    for (index, (path, count)) in paths.iter().zip(counts).enumerate() {
        let source: String = fs::read_to_string(path).unwrap();
        assert_eq!(tree_file(source.as_bytes()).errors(), [], "{}", path.display());
        assert_eq!(outline(&source).lines().count(), count, "{}", path.display());
        if index % 8 == 0 {
            let start: usize = random.usize(..=source.len());
            let end: usize = source.len().min(start + random.usize(..40));
            tree_laws::check(&tree_file(
                &[&source.as_bytes()[..start], &source.as_bytes()[end..]].concat(),
            ));
        }
    }
}
