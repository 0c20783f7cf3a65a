//! A study's findings as one self-contained web page.

use anyhow::{Context, Result};

use crate::text::escape;
use crate::{Chart, ResultTable};

const STYLE: &str = include_str!("report.css");

/// Whether a report's figures come from measurements, with a sentence on their source.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DataOrigin {
    /// Measured data, or a file of the user's.
    Real(String),
    /// Data that a model made up.
    Simulated(String),
    /// Some of each; the sentence says which is which.
    Mixed(String),
}

impl DataOrigin {
    /// The style class, the label and the source.
    fn parts(&self) -> (&'static str, &'static str, &str) {
        match self {
            Self::Real(source) => ("real", "Real data", source),
            Self::Simulated(source) => ("simulated", "Simulated data", source),
            Self::Mixed(source) => ("simulated", "Real and simulated data", source),
        }
    }
}

impl std::fmt::Display for DataOrigin {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (_, label, source) = self.parts();
        write!(f, "{label}: {source}")
    }
}

/// A page with a title, the finding, the origin of the data, and then whatever is added.
///
/// It has no scripts and loads nothing. All text is shown as text, never read as
/// markup. Tables and figures are numbered in order.
#[derive(Clone, Debug)]
pub struct Report {
    title: String,
    finding: String,
    origin: DataOrigin,
    blocks: Vec<Block>,
}

#[derive(Clone, Debug)]
enum Block {
    Heading(String),
    Paragraph(String),
    List(Vec<String>),
    Table {
        caption: String,
        table: ResultTable,
    },
    Figure {
        name: String,
        caption: String,
        chart: Box<Chart>,
    },
}

impl Report {
    /// Starts a report. `finding` is its result in a sentence.
    pub fn new(title: impl Into<String>, finding: impl Into<String>, origin: DataOrigin) -> Self {
        Self {
            title: title.into(),
            finding: finding.into(),
            origin,
            blocks: Vec::new(),
        }
    }

    /// Starts a section.
    pub fn section(&mut self, heading: impl Into<String>) -> &mut Self {
        self.add(Block::Heading(heading.into()))
    }

    /// Adds a paragraph.
    pub fn paragraph(&mut self, text: impl Into<String>) -> &mut Self {
        self.add(Block::Paragraph(text.into()))
    }

    /// Adds a bulleted list, of assumptions for instance.
    pub fn list(&mut self, items: impl IntoIterator<Item = impl Into<String>>) -> &mut Self {
        self.add(Block::List(items.into_iter().map(Into::into).collect()))
    }

    /// Adds a table.
    pub fn table(&mut self, caption: impl Into<String>, table: &ResultTable) -> &mut Self {
        self.add(Block::Table {
            caption: caption.into(),
            table: table.clone(),
        })
    }

    /// Adds a figure. With `--svg` it is also written as `name.svg`.
    pub fn figure(&mut self, name: &str, caption: impl Into<String>, chart: Chart) -> &mut Self {
        self.add(Block::Figure {
            name: name.to_owned(),
            caption: caption.into(),
            chart: Box::new(chart),
        })
    }

    fn add(&mut self, block: Block) -> &mut Self {
        self.blocks.push(block);
        self
    }

    /// The name and chart of each figure.
    pub(crate) fn figures(&self) -> impl Iterator<Item = (&str, &Chart)> {
        self.blocks.iter().filter_map(|block| match block {
            Block::Figure { name, chart, .. } => Some((name.as_str(), &**chart)),
            _ => None,
        })
    }

    pub(crate) fn to_html(&self) -> Result<String> {
        let (class, label, source) = self.origin.parts();
        Ok(format!(
            r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{title}</title>
<style>
{STYLE}</style>
</head>
<body>
<main>
<h1>{title}</h1>
<p class="finding">{finding}</p>
<p class="origin {class}"><strong>{label}</strong> {source}</p>
{body}</main>
</body>
</html>
"#,
            title = escape(&self.title),
            finding = escape(&self.finding),
            source = escape(source),
            body = self.body()?,
        ))
    }

    fn body(&self) -> Result<String> {
        let (mut tables, mut figures) = (0, 0);
        let mut html = String::new();
        for block in &self.blocks {
            html += &match block {
                Block::Heading(text) => element("h2", text),
                Block::Paragraph(text) => element("p", text),
                Block::List(items) => {
                    let items: String = items.iter().map(|item| element("li", item)).collect();
                    format!("<ul>\n{items}</ul>\n")
                }
                Block::Table { caption, table } => {
                    tables += 1;
                    let table = table.to_html().with_context(|| format!("table {tables}"))?;
                    let caption = numbered_caption("Table", tables, caption);
                    format!("<figure>\n{caption}<div>{table}</div>\n</figure>\n")
                }
                Block::Figure {
                    name,
                    caption,
                    chart,
                } => {
                    figures += 1;
                    let svg = chart.to_svg().with_context(|| format!("figure {name}"))?;
                    let caption = numbered_caption("Figure", figures, caption);
                    format!("<figure>\n<div>{svg}</div>\n{caption}</figure>\n")
                }
            };
        }
        Ok(html)
    }
}

fn element(tag: &str, text: &str) -> String {
    format!("<{tag}>{}</{tag}>\n", escape(text))
}

fn numbered_caption(kind: &str, number: usize, text: &str) -> String {
    let text = escape(text);
    format!("<figcaption><strong>{kind} {number}.</strong> {text}</figcaption>\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_text_becomes_markup() {
        let name = "<script>\"&";
        let mut table = ResultTable::new().text(name);
        table.push([name.into()]);
        let chart = Chart::categories(name, [name], name).bars(name, [1.0]);
        let mut report = Report::new(name, name, DataOrigin::Real(name.into()));
        report.section(name).paragraph(name).list([name]);
        report.table(name, &table).figure(name, name, chart);
        let html = report.to_html().unwrap();
        assert!(!html.contains("<script"));
        // Title twice, finding, source, three blocks, three in the table, the
        // figure's caption, four labels in the chart and two in its description.
        assert_eq!(html.matches("&lt;script&gt;&quot;&amp;").count(), 17);
    }

    #[test]
    fn the_finding_and_the_origin_come_first() {
        let mut report = Report::new("T", "It works.", DataOrigin::Simulated("Seed 0.".into()));
        report.section("More");
        let html = report.to_html().unwrap();
        let places = ["It works.", "Simulated data</strong> Seed 0.", "<h2>"];
        assert!(places.map(|text| html.find(text).unwrap()).is_sorted());
    }

    #[test]
    fn a_faulty_chart_is_named() {
        let mut report = Report::new("T", "F", DataOrigin::Real("S".into()));
        let chart = Chart::new("x", "y").line("wind", [1.0], [1.0, 2.0]);
        report.figure("ramps", "C", chart);
        assert_eq!(
            format!("{:#}", report.to_html().unwrap_err()),
            "figure ramps: \"wind\" has 2 values for 1 positions"
        );
    }
}
