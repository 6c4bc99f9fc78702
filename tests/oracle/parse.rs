//! Reads back what [`Tree`] prints, so that definitions and fixed goals can be written as text.

use super::tree::{COMPREHENSION, EMPTY, LETTERS, NIL, Tree, app, intern, list, priority, set};

pub fn parse(text: &str) -> Tree {
    let mut parser = Parser { rest: text };
    let tree = parser.expression(999);
    parser.expect("");
    tree
}

struct Parser<'a> {
    rest: &'a str,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> &'a str {
        let rest = self.rest.trim_start();
        let run = |within: fn(char) -> bool| rest.find(|c| !within(c)).unwrap_or(rest.len());
        let length =
            run(|c| c.is_alphanumeric() || "_$".contains(c)).max(run(|c| "=<>:\\".contains(c)));
        &rest[..length.max(1).min(rest.len())]
    }

    fn next(&mut self) -> &'a str {
        let token = self.peek();
        self.rest = &self.rest.trim_start()[token.len()..];
        token
    }

    fn take(&mut self, token: &str) -> bool {
        self.peek() == token && self.next() == token
    }

    fn expect(&mut self, token: &str) {
        assert!(self.take(token), "expected {token:?} at {:?}", self.rest);
    }

    fn expression(&mut self, limit: u32) -> Tree {
        let mut left = self.primary();
        while let Some(own) = priority(self.peek()).filter(|&own| own <= limit) {
            let name = intern(self.next());
            let right = self.expression(if own > 700 { own } else { own - 1 });
            left = app(name, [left, right]);
        }
        left
    }

    fn sequence(&mut self) -> Vec<Tree> {
        let mut items = vec![self.expression(999)];
        while self.take(",") {
            items.push(self.expression(999));
        }
        items
    }

    fn closed_by(&mut self, token: &str, tree: Tree) -> Tree {
        self.expect(token);
        tree
    }

    fn primary(&mut self) -> Tree {
        match self.next() {
            "(" => {
                let inner = self.expression(999);
                self.closed_by(")", inner)
            }
            "\"" => {
                let text = Tree::Text(intern(self.next()));
                self.closed_by("\"", text)
            }
            "{" if self.take("}") => EMPTY,
            "[" if self.take("]") => NIL,
            "{" => {
                let members = self.sequence();
                if self.take(":") {
                    let parts = [members, self.sequence()].concat();
                    return self.closed_by("}", app(COMPREHENSION, parts));
                }
                let tail = if self.take("/") {
                    self.primary()
                } else {
                    EMPTY
                };
                self.closed_by("}", set(members, tail))
            }
            "[" => {
                let items = self.sequence();
                let tail = if self.take("|") {
                    self.expression(999)
                } else {
                    NIL
                };
                self.closed_by("]", list(items, tail))
            }
            name if self.rest.starts_with('(') => {
                self.expect("(");
                let arguments = self.sequence();
                self.closed_by(")", app(intern(name), arguments))
            }
            "-" => Tree::Int(-self.next().parse::<i128>().expect("a number")),
            word if word.starts_with(char::is_uppercase) => {
                let letter = LETTERS
                    .find(&word[..1])
                    .expect("one of the variable letters");
                Tree::Var(letter + LETTERS.len() * word[1..].parse().unwrap_or(0))
            }
            word => word
                .parse()
                .map_or_else(|_| Tree::Atom(intern(word)), Tree::Int),
        }
    }
}
