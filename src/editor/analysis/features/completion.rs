//! Completing the name that is being typed. A claim takes the name itself, and a clause, a projection or a
//! weight takes its number.

use super::mentions::{assumption_list, mentions};
use crate::editor::analysis::Span;
use crate::editor::analysis::live::{Document, Name, shifted};
use crate::formats::dimacs::bytes::ends_word;
use crate::formats::dimacs::grammar::Token;
use crate::formats::dimacs::{NameLookup, directives, spelled};

pub struct Completions {
    /// The text that is replaced, which leaves out any sign of negation.
    pub span: Span,
    pub typed: String,
    /// The names that fit, with the best first, each with the text that is inserted for it.
    pub offers: Vec<(Name, String)>,
}

impl Document {
    /// Returns at most `most` completions, or `None` if no literal can stand at the offset.
    pub fn completions(&self, offset: usize, most: usize) -> Option<Completions> {
        let length = self.rope.bytes_at(offset).reversed().take_while(|&byte| !ends_word(byte)).count();
        let start = offset - length;
        let word = start + usize::from(length > 0 && self.rope.byte(start) == b'-')..offset;
        // A name may begin with `c`, which reads as a comment until it is replaced.
        let surrounds = |(token, span): &(Token, Span)| {
            matches!(token, Token::Comment | Token::Header(_)) && span.start < start && start <= span.end
        };
        let completions = match self.tokens(start..start).into_iter().find(surrounds) {
            None => self.numbers_for(word, most),
            Some((Token::Comment, comment)) if self.takes_number(&comment, &word) => {
                self.numbers_for(word, most)
            }
            Some((Token::Comment, comment)) => self.assumptions_for(&comment, offset, most)?,
            Some(_) => return None,
        };
        // Accepting a suggestion must not change a number that was typed as one.
        completions.typed.parse::<u64>().is_err().then_some(completions)
    }

    fn numbers_for(&self, span: Span, most: usize) -> Completions {
        let typed = self.text(span.clone()).into_owned();
        let numbered = |name: Name| {
            let number = name.var.to_string();
            (name, number)
        };
        Completions {
            offers: self.names_like(&typed).into_iter().take(most).map(numbered).collect(),
            span,
            typed,
        }
    }

    /// Whether a number in place of the word would be a literal of a projection or a weight.
    fn takes_number(&self, comment: &Span, word: &Span) -> bool {
        let before = self.text(comment.start..word.start);
        directives::located_literals(&format!("{before}1"))
            .last()
            .is_some_and(|(_, at)| at.end > before.len())
    }

    fn assumptions_for(&self, comment: &Span, offset: usize, most: usize) -> Option<Completions> {
        let text = self.text(comment.clone());
        let claim = TypedClaim::new(self, &text, offset - comment.start)?;
        let (signed, typed, names) = claim.typed_name()?;
        let span = claim.cursor - typed.len()..claim.end_of_literal();
        let (before, after) = claim.surroundings(&span);
        // A name may be shared, or look like a number, a remark or two items, so the reader judges it.
        let offer = |name: Name| {
            let meant = name.var.lit(signed == typed);
            let is_read_right = |spelling: &String| {
                let place = before.len() + typed.len() - signed.len()..before.len() + spelling.len();
                mentions(&format!("{before}{spelling}{after}"), self, claim.last).contains(&(meant, place))
            };
            let spellings =
                [name.text.clone(), format!("{} ({})", name.text, name.var), name.var.to_string()];
            Some((name, spellings.into_iter().find(is_read_right)?))
        };
        let offers = names.into_iter().take(most).filter_map(offer).collect();
        Some(Completions { span: shifted(&span, comment.start), typed: typed.into(), offers })
    }
}

/// A claim with the cursor among its assumptions. All offsets count from the start of its comment.
struct TypedClaim<'a> {
    document: &'a Document,
    /// The formula's last variable.
    last: u32,
    text: &'a str,
    cursor: usize,
    list_start: usize,
    /// The starts of the items up to the cursor that one name could span, since a name may hold commas.
    items: Vec<usize>,
    literals: Vec<Span>,
}

impl<'a> TypedClaim<'a> {
    fn new(document: &'a Document, text: &'a str, cursor: usize) -> Option<TypedClaim<'a>> {
        // The cursor is among the assumptions if a further letter would belong to them.
        let list =
            assumption_list(&format!("{}x", text.get(..cursor)?)).filter(|list| list.contains(&cursor))?;
        let commas = text[list.start..cursor].rmatch_indices(',').map(|(at, _)| list.start + at + 1);
        let mut items: Vec<usize> = commas.chain([list.start]).take(document.most_parts()).collect();
        items.reverse();
        let last = document.facts().variables();
        let literals = mentions(text, document, last).into_iter().map(|(_, span)| span).collect();
        Some(TypedClaim { document, last, text, cursor, list_start: list.start, items, literals })
    }

    /// Returns what has been typed of a name, with its sign and without, and the names that fit it. It starts
    /// in an earlier item only if that is not in a finished literal, and some name fits.
    fn typed_name(&self) -> Option<(&'a str, &'a str, Vec<Name>)> {
        let &own = self.items.last()?;
        self.items.iter().find_map(|&item| {
            let signed = self.text[item..self.cursor].trim_start();
            let start = self.cursor - signed.len();
            if self.literals.iter().any(|literal| literal.contains(&start) && literal.end < own) {
                return None;
            }
            let typed = spelled::unsigned(signed).unwrap_or(signed);
            let names = self.document.names_like(typed);
            (item == own || !names.is_empty()).then_some((signed, typed, names))
        })
    }

    /// Returns the end of the literal that the cursor is inside, or else the cursor.
    fn end_of_literal(&self) -> usize {
        let around =
            self.literals.iter().find(|literal| literal.start < self.cursor && self.cursor < literal.end);
        around.map_or(self.cursor, |literal| literal.end)
    }

    /// Returns the claim before and after the span. It may be long, so the items that cannot be in one name
    /// with the span are left out.
    fn surroundings(&self, span: &Span) -> (String, String) {
        let rest = Some(&self.text[span.end..]).filter(|rest| rest.trim_start().starts_with(','));
        let after = rest.unwrap_or_default().split_inclusive(',').take(self.document.most_parts());
        ([&self.text[..self.list_start], &self.text[self.items[0]..span.start]].concat(), after.collect())
    }
}
