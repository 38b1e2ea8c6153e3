%actiontype Vec<(Span, String)>
%%
List: Item { $1 } | List "," Item { $1.extend($3); $1 } ;
Item
    : "ID" { let at = place($1); vec![(at, $lexer.span_str(at).to_uppercase())] }
    | "(" List ")" { vec![($span, $lexer.span_str($span).to_owned())] }
    | "<" "ID" "ID" {
        let lexemes = [$2.unwrap(), $3.unwrap()];
        let span = Span::new(lexemes[0].span().start(), lexemes[1].span().end());
        vec![($span, $lexer.span_str(Span::new(span.start() + 1, span.end())).to_owned())]
    }
    | "@" { vec![($span, format!("{:?}", $lexer.line_col($1.unwrap().span()).0))] }
    ;
%%
use cfgrammar::Span;
