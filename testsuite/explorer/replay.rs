//! A second reader of recordings, which shares nothing with the page's.

use std::collections::HashMap;

use serde_json::Value as Json;

/// By a change's code: how many numbers follow it.
const FIELDS: [usize; 20] = [3, 1, 0, 1, 1, 1, 4, 2, 2, 1, 0, 3, 2, 3, 0, 3, 3, 2, 1, 2];

/// The run, at one of its steps.
#[derive(Debug)]
pub struct Step {
    pub node: Option<usize>,
    pub traced: bool,
    pub halts: bool,
    pub stack: Vec<String>,
    /// `name = value`, for each variable that was set in this step.
    pub stores: Vec<String>,
    /// `name = value`, for each variable of the current call, those it has captured, and the top.
    pub in_sight: Vec<String>,
    /// The length of the output.
    pub written: usize,
}

pub fn steps(recording: &Json) -> Vec<Step> {
    let track: Vec<usize> =
        serde_json::from_value(recording["tracks"]["interpret"].clone()).unwrap();
    let text = |id: usize| recording["texts"][id].as_str().unwrap().to_owned();
    let (mut steps, mut stack, mut stores) = (Vec::new(), Vec::new(), Vec::new());
    let (mut shared, mut written) = (HashMap::<usize, usize>::new(), 0);
    // Each call with the one that it has captured, and its variables.
    let (mut frames, mut calls) = (vec![(0, HashMap::new())], vec![0]);

    let mut rest = &track[..];
    while let [code, after @ ..] = rest {
        let fields;
        (fields, rest) = after.split_at(FIELDS[*code]);
        let show =
            |value: usize| text(if value % 2 == 1 { shared[&(value / 2)] } else { value / 2 });
        let variable = |symbol: usize, value| {
            format!("{} = {}", recording["symbols"][symbol]["name"].as_str().unwrap(), show(value))
        };
        match (code, fields) {
            (0, &[moment, node, traced]) => {
                let outer = |&frame: &usize| (frame > 0).then(|| frames[frame].0);
                let chain = std::iter::successors(calls.last().copied(), outer);
                let variables = chain.flat_map(|frame| &frames[frame].1);
                steps.push(Step {
                    node: node.checked_sub(1),
                    traced: traced == 1,
                    halts: moment == 3,
                    stack: stack.iter().map(|&value| show(value)).collect(),
                    stores: std::mem::take(&mut stores),
                    in_sight: variables.map(|(&symbol, &value)| variable(symbol, value)).collect(),
                    written,
                });
            }
            (9, &[value]) => stack.push(value),
            (10, _) => _ = stack.pop().unwrap(),
            (11, &[frame, symbol, value]) => {
                stores.push(variable(symbol, value));
                frames[frame].1.insert(symbol, value);
            }
            (12, &[frame, symbol]) => _ = frames[frame].1.remove(&symbol),
            (13, &[_, _, outer]) => {
                calls.push(frames.len());
                frames.push((outer, HashMap::new()));
            }
            (14, _) => _ = calls.pop().unwrap(),
            (15 | 16 | 19, &[number, text, ..]) => _ = shared.insert(number, text),
            (18, &[end]) => written = end,
            _ => {}
        }
    }
    steps
}
