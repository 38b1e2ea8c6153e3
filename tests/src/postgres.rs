//! A lexer for the SQL grammar of Postgres, whose tokens have no patterns after `lrgen import`.
//!
//! The tokens that end in `_LA` stay without one: Postgres makes them by looking at the next
//! token. So `NOT IN`, `NULLS FIRST` and `WITH TIME ZONE` do not parse.

/// The keywords are declared in one run, between these two.
const FIRST_KEYWORD: &str = "ABORT_P";
const LAST_KEYWORD: &str = "ZONE";

const SKIPS: &str = r#"
skip r"[ \t\r\n]+";
skip r"--[^\n]*";
skip nested("/*", "*/");
"#;

const PATTERNS: [(&str, &str); 14] = [
    ("IDENT", r#"r"[A-Za-z_][A-Za-z0-9_$]*|(\x22[^\x22]*\x22)+""#),
    ("FCONST", r#"r"([0-9]+\.[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?""#),
    ("SCONST", r#"r"'([^']|'')*'""#),
    ("BCONST", r#"r"[bB]'[01]*'""#),
    ("XCONST", r#"r"[xX]'[0-9A-Fa-f]*'""#),
    ("Op", r#"r"[~!@#&|?][~!@#&|?<>=]*|->>?|<@""#),
    ("ICONST", r#"r"[0-9]+""#),
    ("PARAM", r#"r"\$[0-9]+""#),
    ("TYPECAST", r#""::""#),
    ("COLON_EQUALS", r#"":=""#),
    ("EQUALS_GREATER", r#""=>""#),
    ("LESS_EQUALS", r#""<=""#),
    ("GREATER_EQUALS", r#"">=""#),
    ("NOT_EQUALS", r#""<>""#),
];

/// Statements that `parse_parse_toplevel` accepts once every keyword has its pattern.
pub const SQL: &str = r#"
CREATE TABLE IF NOT EXISTS customers (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    name varchar(80) NOT NULL,
    "e-mail" text UNIQUE,
    balance numeric(12, 2) DEFAULT 0.0 CHECK (balance >= -100),
    region_id integer REFERENCES regions (id) ON DELETE CASCADE
);
create unique index concurrently by_name on customers using btree (lower(name)) where balance > 0;
Alter Table customers Add Column joined timestamp, Drop Constraint If Exists old_check;
INSERT INTO customers (name, balance) VALUES ('O''Neil', 1.5e2), ($1, $2)
    ON CONFLICT (name) DO UPDATE SET balance = excluded.balance RETURNING id;
-- The best customers of each region.
WITH totals AS (
    SELECT customer_id, sum(price * quantity) AS total FROM orders
    WHERE placed BETWEEN '2020-01-01'::date AND CURRENT_DATE AND status IN ('paid', 'sent')
    GROUP BY customer_id HAVING count(*) > 3
)
SELECT c.name || '!', rank() OVER (PARTITION BY c.region_id ORDER BY t.total DESC),
    CASE WHEN t.total IS NULL THEN 0 ELSE CAST(t.total AS double precision) END
FROM customers c LEFT OUTER JOIN totals t ON t.customer_id = c.id
WHERE c.name ILIKE 'a%' OR EXISTS (SELECT 1 FROM notes n WHERE n.body ->> 'kind' <> 'spam')
UNION ALL SELECT selection, fromage, tables_2[1] FROM leftovers ORDER BY 2 LIMIT 10 OFFSET 5;
BEGIN ISOLATION LEVEL SERIALIZABLE;
UPDATE customers SET balance = coalesce(balance, 0) - 1, flags = B'0101' WHERE id <= X'1F';
DELETE FROM orders USING customers WHERE orders.customer_id = customers.id /* all /* of */ them */;
COMMIT;
GRANT SELECT, UPDATE ON ALL TABLES IN SCHEMA public TO clerk WITH GRANT OPTION;
EXPLAIN ANALYZE SELECT extract(year FROM joined), ARRAY[1, 2] FROM customers FOR UPDATE SKIP LOCKED;
DROP MATERIALIZED VIEW IF EXISTS summary RESTRICT;
"#;

/// The `imported` grammar with patterns. Of its 494 keywords, the first `keywords` get one, which
/// ignores case.
#[must_use]
pub fn with_lexer(imported: &str, keywords: usize) -> String {
    let mut lines: Vec<String> = Vec::new();
    let (mut is_keyword, mut given): (bool, usize) = (false, 0);
    for line in imported.lines() {
        let declared = line.strip_prefix("token ").and_then(|rest| rest.strip_suffix(';'));
        let name: &str = declared.unwrap_or_default();
        is_keyword |= name == FIRST_KEYWORD;
        if let Some((_, pattern)) = PATTERNS.iter().find(|(token, _)| *token == name) {
            lines.push(format!("token {name} = {pattern};"));
        } else if is_keyword && declared.is_some() && given < keywords {
            // `_P` only keeps a name apart from a macro of C.
            let word: String = name.strip_suffix("_P").unwrap_or(name).to_lowercase();
            lines.push(format!("#[ignore_case] token {name} = \"{word}\";"));
            given += 1;
        } else {
            lines.push(line.to_owned());
        }
        is_keyword &= name != LAST_KEYWORD;
    }
    lines.join("\n") + SKIPS
}
