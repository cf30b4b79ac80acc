//! Finds the code in a Markdown document, and the output stored with it.

use std::iter::Peekable;
use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event, OffsetIter, Parser, Tag, TagEnd};

use super::options::{Heading, Switches};
use super::{CLOSE_HIDDEN, INLINE_CLOSE, INLINE_OPEN, OPEN_HIDDEN, OUTPUT_LANGUAGE, extensions};
use crate::front::weave::chunk::{Chunk, Flaw, line_after, line_before};

const INLINE_MARK: &str = "{alg} ";

type Events<'a> = Peekable<OffsetIter<'a>>;

/// A chunk, and the part of the document that it rules.
pub struct Found {
    pub chunk: Chunk,
    pub place: Place,
}

pub enum Place {
    Inline(Range<usize>),
    Block(Block),
}

pub struct Block {
    /// From the opening fence to the end of the closing one.
    pub fence: Range<usize>,
    /// The same, with the wrapper that hides it and its stored output.
    pub whole: Range<usize>,
    /// What a line must start with to stay in the same lists and quotes.
    pub prefix: String,
    pub in_list: bool,
    pub wrapped: bool,
    /// Whether the block shows how a block is written, with its lines of options.
    pub is_example: bool,
    pub stored: Option<String>,
}

struct Fence {
    range: Range<usize>,
    content: String,
    prefix: String,
}

/// All chunks, in order.
pub fn scan(document: &str) -> Result<Vec<Found>, Flaw> {
    let mut events = Parser::new_ext(document, extensions())
        .into_offset_iter()
        .peekable();
    let defaults = Switches::of_document(document)?;
    let (mut found, mut lists, mut opener) = (Vec::new(), 0, None);
    while let Some((event, range)) = events.next() {
        match &event {
            Event::Start(Tag::List(_)) => lists += 1,
            Event::End(TagEnd::List(_)) => lists -= 1,
            Event::Start(Tag::HtmlBlock) => check_html(document, range)?,
            Event::End(TagEnd::HtmlBlock) => opener = tag_range(document, range, OPEN_HIDDEN),
            Event::Code(span) if let Some(code) = span.strip_prefix(INLINE_MARK) => {
                let start = range.start + document[range.clone()].find(code).unwrap_or(0);
                let (chunk, place) = (Chunk::inline(code, start), Place::Inline(range));
                found.push(Found { chunk, place });
            }
            Event::InlineHtml(tag) if let Some(rest) = tag.strip_prefix(INLINE_OPEN) => {
                found.push(woven_inline(document, range, rest)?);
            }
            _ if is_output(&event) => {
                let hint = "delete it: `alg weave` writes output directly under its block";
                return Err(Flaw::new(
                    range.start,
                    "this output follows no block of code",
                    hint,
                ));
            }
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))) => {
                if let Some(heading) = Heading::of(info) {
                    let start = range.start + line_after(document, range.start).len() + 1;
                    let fence = read_fence(document, range, &mut events)?;
                    let options = heading.options(&fence.content, fence.range.start, &defaults)?;
                    let mut block =
                        surroundings(document, &fence, opener.take(), lists > 0, &mut events)?;
                    block.is_example = matches!(heading, Heading::Example);
                    let chunk = Chunk {
                        code: fence.content,
                        start,
                        options,
                        is_inline: false,
                    };
                    found.push(Found {
                        chunk,
                        place: Place::Block(block),
                    });
                }
            }
            _ => {}
        }
    }
    Ok(found)
}

/// A fence directly under a tag is part of the HTML. It would never run, and its output would go stale.
fn check_html(document: &str, range: Range<usize>) -> Result<(), Flaw> {
    let html = &document[range.clone()];
    let is_literal = |start: &&str| html.trim_start().starts_with(start);
    if ["<!", "<pre", "<script", "<style", "<textarea"]
        .iter()
        .any(is_literal)
    {
        return Ok(());
    }
    let mut start = range.start;
    for line in html.split_inclusive('\n') {
        let text = line.trim_start_matches([' ', '\t', '>']).trim_end();
        let info = text.trim_start_matches(['`', '~']);
        if text.len() >= info.len() + 3 && matches!(Heading::of(info), Some(Heading::Code(_))) {
            let hint = "put a blank line between the tag and the block";
            return Err(Flaw::new(
                start,
                "this block is part of the HTML above it",
                hint,
            ));
        }
        start += line.len();
    }
    Ok(())
}

fn is_output(event: &Event) -> bool {
    matches!(event, Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info)))
        if info.as_ref() == OUTPUT_LANGUAGE)
}

/// Where `tag` stands, if it is all that the range holds.
fn tag_range(document: &str, range: Range<usize>, tag: &str) -> Option<Range<usize>> {
    let text = &document[range.clone()];
    let start = range.start + text.find(tag)?;
    (text.trim() == tag).then_some(start..start + tag.len())
}

/// Whether only blank lines stand between two places. Link definitions make no events.
fn adjacent(document: &str, end: usize, start: usize) -> bool {
    document[end..start]
        .chars()
        .all(|c| c.is_whitespace() || c == '>')
}

/// Reads a fenced block up to its end. Rewriting one that is never closed would eat the document.
fn read_fence(document: &str, range: Range<usize>, events: &mut Events) -> Result<Fence, Flaw> {
    let mut content = String::new();
    let mut content_end = range.start + line_after(document, range.start).len();
    while let Some((Event::Text(text), place)) = events.next() {
        content.push_str(&text);
        content_end = content_end.max(place.end);
    }
    let rest = document.get(content_end..range.end).unwrap_or_default();
    let Some(closing) = rest.find(['`', '~']).map(|index| content_end + index) else {
        let hint = "end it with a fence like the one that opens it";
        return Err(Flaw::new(range.start, "this block is never closed", hint));
    };
    let mut prefix = line_before(document, closing).to_owned();
    if prefix.ends_with('>') {
        prefix.push(' ');
    }
    let range = range.start..closing + line_after(document, closing).len();
    Ok(Fence {
        range,
        content,
        prefix,
    })
}

/// Takes in the wrapper and the output that an earlier run left around a block.
fn surroundings(
    document: &str,
    fence: &Fence,
    opener: Option<Range<usize>>,
    in_list: bool,
    events: &mut Events,
) -> Result<Block, Flaw> {
    let (mut whole, mut wrapped, mut stored) = (fence.range.clone(), false, None);
    if let Some(opener) = opener.filter(|opener| adjacent(document, opener.end, whole.start))
        && let Some((Event::Start(Tag::HtmlBlock), range)) = events.peek()
        && let Some(closer) = tag_range(document, range.clone(), CLOSE_HIDDEN)
        && adjacent(document, whole.end, closer.start)
    {
        events.find(|(event, _)| *event == Event::End(TagEnd::HtmlBlock));
        (whole, wrapped) = (opener.start..closer.end, true);
    }
    let belongs = |(event, range): &(Event, Range<usize>)| {
        is_output(event) && adjacent(document, whole.end, range.start)
    };
    if let Some((_, range)) = events.next_if(belongs) {
        let opening = line_after(document, range.start)
            .trim_end()
            .trim_end_matches(OUTPUT_LANGUAGE)
            .trim();
        let output = read_fence(document, range, events)?;
        // Weave picks a fence longer than any in the output, so such a line belongs to the author.
        if output
            .content
            .lines()
            .any(|line| line.trim_start().starts_with(opening))
        {
            let hint = "end it with a fence like the one that opens it";
            return Err(Flaw::new(
                output.range.start,
                "this output is never closed",
                hint,
            ));
        }
        (whole.end, stored) = (output.range.end, Some(output.content));
    }
    Ok(Block {
        fence: fence.range.clone(),
        whole,
        prefix: fence.prefix.clone(),
        in_list,
        wrapped,
        is_example: false,
        stored,
    })
}

/// An inline expression as an earlier run left it. `rest` is its opening tag from the code on.
fn woven_inline(document: &str, tag: Range<usize>, rest: &str) -> Result<Found, Flaw> {
    let value = line_after(document, tag.end).split_once(INLINE_CLOSE);
    let (Some(code), Some((value, _))) = (
        rest.strip_suffix("\">"),
        value.filter(|(value, _)| !value.contains(['<', '`'])),
    ) else {
        let hint = "write it again as `{alg} expression`";
        return Err(Flaw::new(
            tag.start,
            "this inline expression is damaged",
            hint,
        ));
    };
    Ok(Found {
        chunk: Chunk::inline(super::from_attribute(code), tag.start + INLINE_OPEN.len()),
        place: Place::Inline(tag.start..tag.end + value.len() + INLINE_CLOSE.len()),
    })
}
