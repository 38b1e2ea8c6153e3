//! Graphs given as each node's list of successors. Nothing here recurses.

use std::hash::Hash;

use super::{BitSet, Id, IdVec, Interner, Set};

pub type Digraph<I> = IdVec<I, Vec<I>>;

/// The graph of `count` nodes that has these `edges`, in their order.
pub fn of_edges<I: Id>(count: usize, edges: impl IntoIterator<Item = (I, I)>) -> Digraph<I> {
    let mut graph: Digraph<I> = IdVec::filled(Vec::new(), count);
    for (from, to) in edges {
        graph[from].push(to);
    }
    graph
}

/// For each node, those that have an edge to it, in order.
pub fn reversed<I: Id>(edges: &[Vec<I>]) -> Digraph<I> {
    let backwards = |from: usize| edges[from].iter().map(move |&to| (to, I::new(from)));
    of_edges(edges.len(), (0..edges.len()).flat_map(backwards))
}

/// The strongly connected components, each after all those that it reaches (Tarjan).
pub fn components<I: Id>(edges: &[Vec<I>]) -> Vec<Vec<I>> {
    let mut components: Vec<Vec<I>> = Vec::new();
    for_each_component(edges, &mut |members| components.push(members.to_vec()));
    components
}

fn for_each_component<I: Id>(edges: &[Vec<I>], visit: &mut dyn FnMut(&[I])) {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    let mut low: Vec<usize> = vec![UNSEEN; edges.len()];
    let mut open: Vec<I> = Vec::new();
    // A node, its depth in `open`, and how many of its edges are behind us.
    let mut path: Vec<(usize, usize, usize)> = Vec::new();
    for root in 0..edges.len() {
        if low[root] == UNSEEN {
            path.push((root, 1, 0));
        }
        while let Some((node, depth, followed)) = path.last_mut() {
            if low[*node] == UNSEEN {
                low[*node] = *depth;
                open.push(I::new(*node));
            }
            match edges[*node].get(*followed) {
                Some(&next) if low[next.index()] == UNSEEN => {
                    path.push((next.index(), open.len() + 1, 0));
                }
                Some(&next) => {
                    low[*node] = low[*node].min(low[next.index()]);
                    *followed += 1;
                }
                None => {
                    if low[*node] == *depth {
                        let component: &[I] = &open[*depth - 1..];
                        for &member in component {
                            low[member.index()] = DONE;
                        }
                        visit(component);
                        open.truncate(*depth - 1);
                    }
                    path.pop();
                }
            }
        }
    }
}

/// For each node, a number that it shares with just those of its component.
pub fn component_numbers<I: Id>(edges: &[Vec<I>]) -> IdVec<I, usize> {
    let mut numbers: IdVec<I, usize> = IdVec::filled(0, edges.len());
    for (number, members) in components(edges).into_iter().enumerate() {
        for member in members {
            numbers[member] = number;
        }
    }
    numbers
}

/// The components in which a node can come back to itself.
pub fn cyclic_components<I: Id>(edges: &[Vec<I>]) -> Vec<Vec<I>> {
    let mut components: Vec<Vec<I>> = components(edges);
    components
        .retain(|members| members.len() > 1 || edges[members[0].index()].contains(&members[0]));
    components
}

/// Adds to each node's set those of all the nodes that it reaches.
pub fn close<I: Id, Member: Id>(sets: &mut [BitSet<Member>], edges: &[Vec<I>]) {
    let Some(mut total) = sets.first().cloned() else { return };
    for_each_component(edges, &mut |component| {
        if component.len() == 1 && edges[component[0].index()].is_empty() {
            return;
        }
        total.clear();
        for &member in component {
            for &next in &edges[member.index()] {
                total.union_with(&sets[next.index()]);
            }
        }
        for &member in component {
            sets[member.index()].union_with(&total);
        }
    });
}

/// Which of `count` nodes can be reached from `roots`.
pub fn reachable<I: Id, Successors: IntoIterator<Item = I>>(
    count: usize,
    roots: impl IntoIterator<Item = I>,
    mut successors: impl FnMut(I) -> Successors,
) -> BitSet<I> {
    let mut seen: BitSet<I> = BitSet::new(count);
    let mut pending: Vec<I> = Vec::new();
    let mut visit = |node: I, pending: &mut Vec<I>| {
        if seen.insert(node) {
            pending.push(node);
        }
    };
    for root in roots {
        visit(root, &mut pending);
    }
    while let Some(node) = pending.pop() {
        for next in successors(node) {
            visit(next, &mut pending);
        }
    }
    seen
}

/// The nodes from which one of the `goals` can be reached.
pub fn leading_to<I: Id>(edges: &[Vec<I>], goals: impl IntoIterator<Item = I>) -> BitSet<I> {
    let predecessors: Digraph<I> = reversed(edges);
    reachable(edges.len(), goals, |node| predecessors[node].iter().copied())
}

/// The nodes from `first` to the nearest goal, if that is found among `most_nodes`.
pub fn shortest_path<Node: Copy + Eq + Hash, Successors: IntoIterator<Item = Node>>(
    first: Node,
    successors: impl Fn(Node) -> Successors,
    is_goal: impl Fn(Node) -> bool,
    most_nodes: usize,
) -> Option<Vec<Node>> {
    // The nodes in the order in which they are found, and the index of the one before each.
    let (mut found, mut came_from): (Interner<usize, Node>, Vec<usize>) =
        (Interner::default(), vec![0]);
    let mut current: usize = found.intern(&first);
    while !is_goal(found.values[current]) {
        for next in successors(found.values[current]) {
            found.intern(&next);
            came_from.resize(found.values.len(), current);
        }
        current += 1;
        if current == found.values.len() || found.values.len() >= most_nodes {
            return None;
        }
    }
    let mut path: Vec<Node> = vec![found.values[current]];
    while current > 0 {
        current = came_from[current];
        path.push(found.values[current]);
    }
    path.reverse();
    Some(path)
}

/// One shortest cycle, as its nodes in order, for each component that has any.
pub fn cycles<I: Id>(edges: &[Vec<I>]) -> Vec<Vec<I>> {
    let cycle_through = |component: &Vec<I>| {
        let (first, members): (I, Set<I>) =
            (*component.iter().min()?, component.iter().copied().collect());
        let inside =
            |node: I| edges[node.index()].iter().copied().filter(|next| members.contains(next));
        shortest_path(first, inside, |node| edges[node.index()].contains(&first), usize::MAX)
    };
    cyclic_components(edges).iter().filter_map(cycle_through).collect()
}
