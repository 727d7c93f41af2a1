//! A graph whose nodes have names, and its reader.

use crate::names::quoted_beside_options as shown;
use std::collections::{BTreeMap, BTreeSet};

/// The names that spreadsheets and pandas give the two columns.
const HEADERS: [[&str; 2]; 6] =
    [["source", "target"], ["from", "to"], ["u", "v"], ["node1", "node2"], ["src", "dst"], ["start", "end"]];

/// An undirected graph without loops. Its nodes are numbered from 0 in the order of their names, so
/// the order in which the edges came makes no difference.
///
/// ```
/// use knightloop_shared::EdgeList;
///
/// let triangle = EdgeList::parse("b c\na b  # a comment\nc,a")?;
/// assert_eq!(triangle, EdgeList::new([["a", "b"], ["b", "c"], ["a", "c"], ["b", "a"]])?);
/// assert_eq!(triangle.names(), ["a", "b", "c"]);
/// # Ok::<(), knightloop_shared::GraphError>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct EdgeList {
    names: Vec<String>,
    edges: Vec<[u32; 2]>,
}

/// Why a graph is refused.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its fields are")]
pub enum GraphError {
    #[error("`graph`: line {line} is not two names, as an edge must be: {}", shown(.text))]
    NotAnEdge { line: usize, text: String },
    #[error("`graph`: line {line} looks like a heading, as all other names are numbers; start it with #")]
    Heading { line: usize },
    #[error("`graph`: an edge joins {} to itself, and loops are not allowed", shown(.name))]
    Loop { name: String },
    #[error("`graph` has no edge")]
    Empty,
    #[error("`graph` is too large: the limits are {} nodes and {} edges", EdgeList::MAX_NODES, EdgeList::MAX_EDGES)]
    TooLarge,
    #[error("`{option}`: the graph has no node {}", shown(.name))]
    NoNode { option: &'static str, name: String },
    #[error("`through`: {} is not a path of two or more nodes along the graph's edges", shown(.text))]
    NotAPath { text: String },
}

impl EdgeList {
    /// The most nodes of a graph, and the most cells of a shape that is counted.
    pub const MAX_NODES: usize = 10_000;
    /// The most edges of a graph.
    pub const MAX_EDGES: usize = 50_000;

    /// The graph with these edges. One that is repeated counts once.
    pub fn new<S: AsRef<str>>(edges: impl IntoIterator<Item = [S; 2]>) -> Result<Self, GraphError> {
        let mut numbers = BTreeMap::<String, u32>::new();
        let mut met = BTreeSet::new();
        for edge in edges {
            let [a, b] = edge.each_ref().map(|name| {
                let next = numbers.len() as u32;
                *numbers.entry(name.as_ref().into()).or_insert(next)
            });
            if a == b {
                return Err(GraphError::Loop { name: edge[0].as_ref().into() });
            }
            met.insert([a.min(b), a.max(b)]);
            if numbers.len() > Self::MAX_NODES || met.len() > Self::MAX_EDGES {
                return Err(GraphError::TooLarge);
            }
        }
        let mut nodes: Vec<(String, u32)> = numbers.into_iter().collect();
        // Shorter names come first, so that numbers are in their order.
        nodes.sort_by_key(|node| node.0.len());
        let mut place = vec![0; nodes.len()];
        (0..).zip(&nodes).for_each(|(at, node)| place[node.1 as usize] = at);
        let renumbered = met.into_iter().map(|edge| edge.map(|node| place[node as usize]));
        let mut edges: Vec<[u32; 2]> = renumbered.map(|[a, b]| [a.min(b), a.max(b)]).collect();
        edges.sort_unstable();
        let names = nodes.into_iter().map(|node| node.0).collect();
        if edges.is_empty() { Err(GraphError::Empty) } else { Ok(Self { names, edges }) }
    }

    /// Reads two names a line, as networkx and spreadsheets write them.
    pub fn parse(text: &str) -> Result<Self, GraphError> {
        let mut edges = Vec::new();
        for (line, text) in (1..).zip(text.lines().flat_map(|line| line.split('\r'))) {
            match fields(text)[..] {
                [] => {}
                [a, b] => edges.push((line, [a, b])),
                _ => return Err(GraphError::NotAnEdge { line, text: text.into() }),
            }
        }
        if let [(line, first), rest @ ..] = &edges[..] {
            let others = || rest.iter().flat_map(|edge| edge.1);
            let stands_apart = others().all(|name| !first.contains(&name));
            let is_number = |name: &str| name.parse::<f64>().is_ok();
            if stands_apart && HEADERS.iter().any(|header| *header == first.map(str::to_lowercase)) {
                edges.remove(0);
            } else if !rest.is_empty()
                && stands_apart
                && others().all(is_number)
                && !first.iter().any(|name| is_number(name))
            {
                return Err(GraphError::Heading { line: *line });
            }
        }
        Self::new(edges.into_iter().map(|edge| edge.1))
    }

    /// The name of each node, by its number.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    pub(crate) fn edges(&self) -> &[[u32; 2]] {
        &self.edges
    }

    /// The number of the node with this name. An error names `option`.
    pub(crate) fn node(&self, option: &'static str, name: &str) -> Result<u32, GraphError> {
        let found = self.names.binary_search_by_key(&(name.len(), name), |own| (own.len(), own));
        found.map(|node| node as u32).map_err(|_| GraphError::NoNode { option, name: name.into() })
    }

    /// The edges of a path that is written as a line of names.
    pub(crate) fn path(&self, text: &str) -> Result<Vec<[u32; 2]>, GraphError> {
        let nodes = fields(text).into_iter().map(|name| self.node("through", name)).collect::<Result<Vec<_>, _>>()?;
        let edges: Vec<[u32; 2]> = nodes.windows(2).map(|pair| [pair[0].min(pair[1]), pair[0].max(pair[1])]).collect();
        let is_path = !edges.is_empty() && edges.iter().all(|edge| self.edges.binary_search(edge).is_ok());
        if is_path { Ok(edges) } else { Err(GraphError::NotAPath { text: text.into() }) }
    }
}

/// The characters of `line` that stand outside quotes and parentheses, with their places.
fn bare(line: &str) -> impl Iterator<Item = (usize, char)> {
    let mut is_quoted = false;
    let mut depth = 0u32;
    line.char_indices().filter(move |&(_, c)| {
        match c {
            '"' => is_quoted = !is_quoted,
            '(' if !is_quoted => depth += 1,
            ')' if !is_quoted => depth = depth.saturating_sub(1),
            _ => {}
        }
        !is_quoted && depth == 0
    })
}

/// The names on a line. The first of a tab, a semicolon, a comma and a space that it has separates them.
/// A comment, or the edge's data that networkx writes in braces, ends it.
fn fields(line: &str) -> Vec<&str> {
    let end = bare(line).find(|&(_, c)| c == '#' || c == '{').map_or(line.len(), |(at, _)| at);
    let line = line[..end].trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    let separator = ['\t', ';', ','].into_iter().find(|&separator| bare(line).any(|(_, c)| c == separator));
    let gaps = bare(line).filter(|&(_, c)| separator.map_or(c.is_whitespace(), |separator| c == separator));
    let mut start = 0;
    let mut fields = Vec::new();
    for (end, gap) in gaps.chain([(line.len(), ' ')]) {
        let field = line[start..end].trim();
        fields.push(field.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(field).trim());
        start = end + gap.len_utf8();
    }
    fields.retain(|field| !field.is_empty());
    fields
}
