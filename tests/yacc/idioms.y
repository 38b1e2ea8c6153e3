%grmtools{yacckind: Grmtools}
%start Program
%parse-generics 'log, T: From<u8> + ::std::fmt::Debug
%parse-param log: &'log RefCell<Vec<T>>
%avoid_insert "INT"
%epp INT "a number"
%epp ";" 'the \"end\"'
%expect-unused Unmatched "UNMATCHED"
%token NAME
%left '+' "-"
%right 'NEG'
%%
// One result for each statement.
Program -> Vec<Result<Value<'input>, String>>
    : %empty { Vec::new() }
    | Program Statement ";" { $1.push($2); $1 }
    ;

Statement -> Result<Value<'input>, String>:
      Sum { Ok(Value::Number($1?)) } // An error ends only its statement.
    | "name" NAME { Ok(Value::Text($lexer.span_str(($2.map_err(|_| "no name")?).span()))) }
    | "String" {
        match $1 {
            Ok(lexeme) => Ok(Value::Text($lexer.span_str(lexeme.span()).trim_matches('"'))),
            Err(_) => Err(r#"no "string" {}"#.to_owned()),
        }
      }
    | "quote" String { Ok(Value::Text($2)) }
    | "where" Note NAME
      {
          let span = $3.as_ref().unwrap().span();
          Ok(Value::Place($span.start(), span.start(), span.len()))
      }
    | "show" Sum { let sum = $2.clone()?; Err(format!("$${sum} {$2:?}")) }
    | "first" Words
      {
          'search: for word in $2.drain(..) {
              if word.len() < 2 { continue 'search; }
              return Ok(Value::Text(word));
          }
          Err("none".to_owned())
      }
    ;

Note -> (): "!" { log.borrow_mut().push(T::from(b'!')); } | "?" { };

Words -> Vec<&'input str>
    : "word" { vec![$lexer.span_str($span)] }
    | Words "word" { $1.extend($2.map(|word| $lexer.span_str(word.span()))); $1 }
    ;

String -> &'input str: "String" { if let Ok(all) = $1 { $lexer.span_str(all.span()) } else { "" } };

Sum -> Result<i64, String>
    : Sum "+" Sum { $1?.checked_add($3?).ok_or_else(|| "too large".to_owned()) }
    | Sum '-' Sum { Ok(span($1?, $3?)) }
    | '-' Sum %prec 'NEG' { $2.map(Neg::neg) }
    | "(" Sum ")" { $2 }
    | 'INT'
      {
          let int = $1.map_err(|_| String::new())?;
          let int = $lexer.span_str(int.span()).parse::<i64>();
          int.map_err(|_| "bad number".to_owned())
      }
    ;

Unmatched -> (): "UNMATCHED" { };
%%
use std::{cell::RefCell, ops::Neg};

use lrlex::DefaultLexeme;

use crate::Value;

fn span(from: i64, to: i64) -> i64 {
    from - to
}
