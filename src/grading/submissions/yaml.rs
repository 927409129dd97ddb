//! Loads YAML within limits. The loader recurses, and copies a value for each alias of it.

use std::collections::BTreeMap;
use std::error::Error;

use yaml_rust2::parser::{Event, Parser};
use yaml_rust2::{Yaml, YamlLoader};

const MAX_DEPTH: usize = 100;
/// The most that aliases may add, in bytes.
const MAX_COPIED: usize = 256 << 20;

/// The first document of a text.
pub(super) fn load(text: &str) -> Result<Yaml, Box<dyn Error>> {
    check_limits(text)?;
    Ok(YamlLoader::load_from_str(text)?.into_iter().next().unwrap_or(Yaml::Null))
}

/// The size of a value, once its aliases are copied.
#[derive(Clone, Copy, Default)]
struct Extent {
    bytes: usize,
    depth: usize,
}

fn check_limits(text: &str) -> Result<(), Box<dyn Error>> {
    let leaf = |bytes| Extent { bytes: size_of::<Yaml>() + bytes, depth: 0 };
    let mut parser = Parser::new_from_str(text);
    let (mut open, mut anchored, mut copied) = (Vec::new(), BTreeMap::new(), 0);
    loop {
        let (event, place) = parser.next_token()?;
        let over = |limit| format!("line {} is over the limit of {limit}", place.line());
        let finished = match event {
            Event::StreamEnd => return Ok(()),
            Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _) => {
                open.push((anchor, leaf(0)));
                None
            }
            Event::SequenceEnd | Event::MappingEnd => open.pop(),
            Event::Scalar(text, _, anchor, _) => Some((anchor, leaf(text.len()))),
            Event::Alias(anchor) => {
                let value: Extent = anchored.get(&anchor).copied().unwrap_or_default();
                copied += value.bytes;
                Some((0, value))
            }
            _ => None,
        };
        let (anchor, value) = finished.unwrap_or_default();
        // The parser numbers anchors from 1. The loader keeps a copy of each anchored value.
        if anchor > 0 {
            anchored.insert(anchor, value);
            copied += value.bytes;
        }
        if open.len() + value.depth > MAX_DEPTH {
            return Err(over(format!("{MAX_DEPTH} levels")).into());
        } else if copied > MAX_COPIED {
            return Err(over(format!("{} MiB for aliases", MAX_COPIED >> 20)).into());
        }
        if let Some((_, parent)) = open.last_mut().filter(|_| finished.is_some()) {
            parent.bytes += value.bytes;
            parent.depth = parent.depth.max(value.depth + 1);
        }
    }
}
