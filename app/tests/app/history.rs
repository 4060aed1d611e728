//! Any sequence of edits undoes to the start.

use entoptic::editor::document::{Document, Edit, LooseWire};
use entoptic_nodes::graph::Port;
use entoptic_nodes::{Graph, ParameterKind, catalogue};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

/// An edit that may well be refused, made from four dice.
fn edit(document: &Document, [what, a, b, c]: [usize; 4]) -> Edit {
    let nodes = document.graph().nodes();
    let at = [b as f32, c as f32];
    let add = |wire| Edit::Add { kind: catalogue::ALL[c % catalogue::ALL.len()].name, at, wire };
    let Some(((id, node), (other, _))) =
        nodes.get_index(a % nodes.len().max(1)).zip(nodes.get_index(b % nodes.len().max(1)))
    else {
        return add(None);
    };
    let both = vec![id.clone(), other.clone()];
    let from = Port { node: other.clone(), output: 0 };
    let input = c.checked_rem(node.inputs.len());
    match (what % 9, input, node.kind.parameters.get(c % 3).map(|parameter| (parameter.name, parameter.kind))) {
        (0, ..) => Edit::Remove(both),
        (1, ..) => Edit::Move(both, at),
        (2, ..) => Edit::Rename(id.clone(), format!("name {}", c % 5)),
        (3, ..) => Edit::Paste(document.extract(&both).into(), at),
        (4, Some(input), _) => Edit::Connect(from, id.clone(), input),
        (5, Some(input), _) => Edit::Disconnect(vec![(id.clone(), input)]),
        (6, _, Some((name, ParameterKind::Number(range)))) => {
            Edit::Set(vec![(format!("{id}.{name}"), range.slider[b % 2].into())])
        }
        (7, ..) => Edit::Set(vec![(format!("{id}.bypassed"), true.into())]),
        _ => add(Some(LooseWire::From(from))),
    }
}

#[test]
fn any_sequence_of_edits_undoes_to_the_start_and_redoes_to_the_end() {
    let steps = prop::collection::vec((prop::array::uniform4(0..1000usize), 0..8u8), 1..40);
    let mut runner = TestRunner::new_with_rng(
        Config { cases: 100, failure_persistence: None, ..Config::default() },
        TestRng::deterministic_rng(RngAlgorithm::ChaCha),
    );
    let check = |steps: Vec<([usize; 4], u8)>| {
        let mut document = Document::preset(entoptic_graphs::ALL[0]);
        let start = document.graph().to_ron();
        for (dice, then) in steps {
            let before = document.graph().clone();
            prop_assert!(document.apply(edit(&document, dice)).is_ok() || *document.graph() == before);
            match then {
                0 => document.undo(),
                1 => document.redo(),
                2 => {}
                _ => document.end_gesture(),
            }
            // However broken, a graph can be saved, and checking it does not panic.
            prop_assert_eq!(Graph::from_ron(&document.graph().to_ron()).unwrap().check(), document.graph().check());
        }
        let end = document.graph().to_ron();
        let mut undone = 0;
        while document.can_undo() {
            document.undo();
            undone += 1;
        }
        prop_assert!(document.graph().to_ron() == start && !document.is_changed());
        (0..undone).for_each(|_| document.redo());
        prop_assert_eq!(document.graph().to_ron(), end);
        Ok(())
    };
    runner.run(&steps, check).unwrap();
}
