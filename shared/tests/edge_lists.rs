//! Lists of edges as programs and people write them.

use knightloop_shared::{EdgeList, GraphError};

#[test]
fn every_usual_way_to_write_a_graph_gives_the_same_one() {
    let triangle = EdgeList::new([["1", "2"], ["2", "10"], ["1", "10"]]).unwrap();
    assert_eq!(triangle.names(), ["1", "2", "10"]);
    for text in [
        "10 2\n2 1\n1 10\n2 10",
        "\u{feff}# a triangle\r\n1\t2\r\n\r\n2\t10\t\r\n10\t1 # last\r\n",
        "1 2 {}\n2 10 {'weight': 3, 'colour': 'red'}\n1 10 {}\n",
        "Source,Target\n1, 2\n\"2\",\"10\"\n,\n10,1,,\n",
        "1;2\r2;10\r10;1\r",
        "  1   2\n  2\u{a0}10\n 10   1\n",
    ] {
        assert_eq!(EdgeList::parse(text).as_ref(), Ok(&triangle), "{text:?}");
    }
}

#[test]
fn names_may_be_pairs_or_hold_spaces() {
    let names = |text| EdgeList::parse(text).unwrap().names().join("|");
    assert_eq!(names("(0, 0) (0, 1) {}\n(0, 1),(1, 1)"), "(0, 0)|(0, 1)|(1, 1)");
    assert_eq!(names("New York,Boston\n\"New York\" \"#1, b\""), "#1, b|Boston|New York");
}

#[test]
fn what_is_not_plainly_a_list_of_edges_is_refused_with_its_line() {
    let error = |text: &str| EdgeList::parse(text).unwrap_err();
    assert!(matches!(error("a b\nb c 2.5"), GraphError::NotAnEdge { line: 2, .. }));
    assert!(matches!(error("a b\n\nc"), GraphError::NotAnEdge { line: 3, .. }));
    assert_eq!(error("My graph\n1 2\n2 3"), GraphError::Heading { line: 1 });
    assert_eq!(error("a b\nb b"), GraphError::Loop { name: "b".into() });
    assert_eq!(error("# nothing\n"), GraphError::Empty);
    assert_eq!(error("source,target\n"), GraphError::Empty);
    let chain: String = (0..EdgeList::MAX_NODES).map(|node| format!("{node} {}\n", node + 1)).collect();
    assert_eq!(error(&chain), GraphError::TooLarge);
}
