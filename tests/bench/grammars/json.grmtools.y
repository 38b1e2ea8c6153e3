%%
Value -> Value<'input>
    : "null" { Value::Null }
    | "true" { Value::Bool(true) }
    | "false" { Value::Bool(false) }
    | "Number" { number($lexer.span_str($span)) }
    | "String" { Value::String(unquoted($lexer.span_str($span))) }
    | "[" "]" { Value::Array(Vec::new()) }
    | "[" Items "]" { Value::Array($2) }
    | "{" "}" { Value::Object(Vec::new()) }
    | "{" Members "}" { Value::Object($2) }
    ;
Items -> Vec<Value<'input>>: Value { with(Vec::new(), $1) } | Items "," Value { with($1, $3) };
Members -> Vec<(&'input str, Value<'input>)>: Member { with(Vec::new(), $1) } | Members "," Member { with($1, $3) };
Member -> (&'input str, Value<'input>): "String" ":" Value { (unquoted($lexer.span_str(span($1))), $3) };
%%
use crate::json::{Value, number, unquoted};
use crate::peers::{span, with};
