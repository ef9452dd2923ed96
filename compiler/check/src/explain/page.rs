//! A page of `explain`, which can be written for a terminal or in Markdown.

pub const WIDTH: usize = 80;

pub struct Page {
    pub title: String,
    /// The title is a form of the language.
    pub(super) is_syntax: bool,
    pub(super) blocks: Vec<Block>,
}

pub enum Block {
    Text(String),
    /// With the words that lead up to it, if any.
    Code(String, String),
}

impl Page {
    /// A page about a part of a user's program.
    pub fn of_source(title: String, paragraphs: impl IntoIterator<Item = String>) -> Self {
        Self { title, is_syntax: true, blocks: paragraphs.into_iter().map(Block::Text).collect() }
    }

    pub fn plain(&self) -> String {
        let block = |block: &Block| match block {
            Block::Text(text) => wrapped(text, WIDTH),
            Block::Code(lead, code) if lead.is_empty() => indented(code, "    "),
            Block::Code(lead, code) => wrapped(lead, WIDTH) + &indented(code, "    "),
        };
        self.blocks
            .iter()
            .map(block)
            .fold(format!("{}\n", self.title), |page, it| page + "\n" + &it)
    }

    pub fn markdown(&self) -> String {
        let fenced = |code: &str| format!("```rexx\n{code}\n```\n");
        let title = if self.is_syntax {
            fenced(&self.title)
        } else {
            format!("**{}**\n", escaped(&self.title))
        };
        let block = |block: &Block| match block {
            Block::Text(text) => escaped(text) + "\n",
            Block::Code(lead, code) if lead.is_empty() => fenced(code),
            Block::Code(lead, code) => format!("{}\n\n{}", escaped(lead), fenced(code)),
        };
        self.blocks.iter().map(block).fold(title, |page, it| page + "\n" + &it)
    }

    /// Its first paragraph.
    pub fn summary(&self) -> &str {
        match self.blocks.first() {
            Some(Block::Text(text)) => text,
            _ => "",
        }
    }
}

/// Plain text, with the characters that Markdown would act on escaped.
pub fn escaped(text: &str) -> String {
    let escape = |character| "\\*_<>|[]$~".contains(character).then_some('\\');
    text.chars().flat_map(|character| escape(character).into_iter().chain([character])).collect()
}

pub fn wrapped(text: &str, width: usize) -> String {
    let (mut page, mut column) = (String::new(), 0);
    for word in text.split_whitespace() {
        let length = word.chars().count();
        if column > 0 {
            let fits = column + 1 + length <= width;
            page.push(if fits { ' ' } else { '\n' });
            column = if fits { column + 1 } else { 0 };
        }
        page += word;
        column += length;
    }
    page + "\n"
}

pub fn indented(text: &str, margin: &str) -> String {
    text.lines().flat_map(|line| [margin, line, "\n"]).collect()
}
