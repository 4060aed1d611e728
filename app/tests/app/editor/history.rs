//! Any sequence of edits undoes to the start.

use entoptic::editor::document::{Document, Edit, GraphEdit, GroupEdit, LooseWire, SecondSide, extract};
use entoptic_nodes::graph::Port;
use entoptic_nodes::{Graph, ParameterKind, catalogue};
use entoptic_study::pictures::{Dimmers, PictureSource};
use entoptic_study::{CaseId, Mark, Observer, Region, file};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

/// An edit that may well be refused, made from four dice.
fn graph_edit(document: &Document, [what, a, b, c]: [usize; 4]) -> GraphEdit {
    let nodes = document.graph().nodes();
    let at = [b as f32, c as f32];
    let mut part = Graph::default();
    part.add_node("new", catalogue::ALL[c % catalogue::ALL.len()].name).unwrap();
    if c % 5 == 0 {
        part = Graph::from_ron(entoptic_graphs::GROUPS[b % entoptic_graphs::GROUPS.len()].ron).unwrap();
    }
    let add = |wire| GraphEdit::Add { part: part.into(), at, wire };
    let Some(((id, node), (other, _))) =
        nodes.get_index(a % nodes.len().max(1)).zip(nodes.get_index(b % nodes.len().max(1)))
    else {
        return add(None);
    };
    let both = vec![id.clone(), other.clone()];
    let Ok(from) = document.graph().port(other) else { return GraphEdit::Arrange };
    let input = c.checked_rem(node.inputs.len());
    match (what % 17, input, node.kind.parameters.get(c % 3).map(|parameter| (parameter.name, parameter.kind))) {
        (0, ..) => GraphEdit::Remove(both),
        (1, ..) => GraphEdit::Move(both, at),
        (2, ..) => GraphEdit::Rename(id.clone(), format!("name {}", c % 5)),
        (3, ..) => GraphEdit::Paste(extract(document.graph(), &both).into()),
        (4, Some(input), _) => GraphEdit::Connect(from, vec![(id.clone(), input)]),
        (5, Some(input), _) => GraphEdit::Disconnect(vec![(id.clone(), input)]),
        (6, _, Some((name, ParameterKind::Number(range)))) => {
            GraphEdit::Set(vec![(format!("{id}.{name}"), range.slider[b % 2].into())])
        }
        (7, ..) => GraphEdit::Set(vec![(format!("{id}.bypassed"), true.into())]),
        (8, ..) if id != other => GraphEdit::Group(both),
        (9, ..) => GraphEdit::Ungroup(both),
        (10, ..) => GraphEdit::Fold(vec![b % 7], c % 2 == 0),
        (11, Some(input), _) => {
            GraphEdit::Insert(other.clone(), Port { node: "input".into(), output: 0 }, vec![(id.clone(), input)])
        }
        (12, _, Some((name, _))) => GraphEdit::Expose(format!("{id}.{name}"), b % 4 > 0),
        (13, ..) => GraphEdit::InGroup(b % 7, GroupEdit::Bypass(c % 3 > 0)),
        (14, ..) => GraphEdit::InGroup(b % 7, GroupEdit::Retitle(format!("name {}", c % 5))),
        (15, ..) => GraphEdit::InGroup(b % 7, GroupEdit::RenameInput(c % 3, format!("port {}", a % 3))),
        _ => add(Some(LooseWire::From(from))),
    }
}

fn edit(document: &Document, dice @ [what, a, b, c]: [usize; 4]) -> Edit {
    let [x, y, z] = [a, b, c].map(|die| die as f32 / 1000.0);
    match what % 30 {
        0 => Edit::Gaze([x, y]),
        1 => Edit::Wait(z.into()),
        2 => Edit::Restart(Some(x)),
        3 => Edit::Add(Mark::Region, Region::rectangle([[x, y], [y, z]], None)),
        4 => Edit::CompareWith(SecondSide::Observer(Observer::aged(1.0 + 99.0 * x))),
        5 => Edit::CompareWith(SecondSide::Observer(Observer::with_graph(document.study().graph.clone()))),
        6 => Edit::Swap,
        7 => Edit::Seek(z.into()),
        8 => Edit::AddPictures(vec![PictureSource::new(std::env::temp_dir().join(format!(
            "design{}_view{}.hdr",
            a % 3,
            b % 2
        )))]),
        9 => Edit::Show(CaseId { option: a % 3, viewpoint: b % 2, observer: c % 2 }),
        10 => Edit::AddObserver(Observer::aged(1.0 + 99.0 * y)),
        11 => Edit::RemoveObserver(a % 3),
        12 => Edit::StopComparing,
        13 => Edit::CompareWith(SecondSide::Dimmed(Dimmers { all: 0.5, ..Dimmers::default() })),
        _ => graph_edit(document, dice).into(),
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
        let mut document = Document::default();
        let start = document.study().clone();
        for (dice, then) in steps {
            let before = document.study().clone();
            prop_assert!(document.apply(edit(&document, dice)).is_ok() || *document.study() == before);
            match then {
                0 => document.undo(),
                1 => document.redo(),
                2 => {}
                _ => document.end_gesture(),
            }
            // However broken, a graph can be saved, and checking it does not panic.
            prop_assert_eq!(Graph::from_ron(&document.graph().to_ron()).unwrap().check(), document.graph().check());
        }
        let end = document.study().clone();
        let text = file::to_text(&end, None).unwrap();
        prop_assert_eq!(&file::from_bytes(text.as_bytes(), "".as_ref()).unwrap().study, &end);
        let mut undone = 0;
        while document.can_undo() {
            document.undo();
            undone += 1;
        }
        prop_assert!(*document.study() == start && !document.is_changed());
        (0..undone).for_each(|_| document.redo());
        prop_assert_eq!(document.study(), &end);
        Ok(())
    };
    runner.run(&steps, check).unwrap();
}
