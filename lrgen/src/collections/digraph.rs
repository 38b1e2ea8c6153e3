//! Graphs given as each node's list of successors. Nothing here recurses.

use super::{BitSet, Id, IdVec};

/// The strongly connected components, each after all those that it reaches (Tarjan).
pub fn components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut components: Vec<Vec<usize>> = Vec::new();
    for_each_component(edges, &mut |members| components.push(members.to_vec()));
    components
}

fn for_each_component(edges: &[Vec<usize>], visit: &mut dyn FnMut(&[usize])) {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    let mut low: Vec<usize> = vec![UNSEEN; edges.len()];
    let mut open: Vec<usize> = Vec::new();
    // A node, its depth in `open`, and how many of its edges are behind us.
    let mut path: Vec<(usize, usize, usize)> = Vec::new();
    for root in 0..edges.len() {
        if low[root] == UNSEEN {
            path.push((root, 1, 0));
        }
        while let Some((node, depth, followed)) = path.last_mut() {
            if low[*node] == UNSEEN {
                low[*node] = *depth;
                open.push(*node);
            }
            match edges[*node].get(*followed) {
                Some(&next) if low[next] == UNSEEN => path.push((next, open.len() + 1, 0)),
                Some(&next) => {
                    low[*node] = low[*node].min(low[next]);
                    *followed += 1;
                }
                None => {
                    if low[*node] == *depth {
                        let component: &[usize] = &open[*depth - 1..];
                        for &member in component {
                            low[member] = DONE;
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
pub fn component_numbers(edges: &[Vec<usize>]) -> Vec<usize> {
    let mut numbers: Vec<usize> = vec![0; edges.len()];
    for (number, members) in components(edges).into_iter().enumerate() {
        for member in members {
            numbers[member] = number;
        }
    }
    numbers
}

/// The components in which a node can come back to itself.
pub fn cyclic_components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut components: Vec<Vec<usize>> = components(edges);
    components.retain(|members| members.len() > 1 || edges[members[0]].contains(&members[0]));
    components
}

/// Adds to each node's set those of all the nodes that it reaches.
pub fn close<I: Id>(sets: &mut [BitSet<I>], edges: &[Vec<usize>]) {
    let Some(mut total) = sets.first().cloned() else { return };
    for_each_component(edges, &mut |component| {
        if component.len() == 1 && edges[component[0]].is_empty() {
            return;
        }
        total.clear();
        for &member in component {
            for &next in &edges[member] {
                total.union_with(&sets[next]);
            }
        }
        for &member in component {
            sets[member].union_with(&total);
        }
    });
}

/// For each of `count` vertices, those that have an edge to it, in order.
pub fn predecessors<I: Id, Successors: IntoIterator<Item = I>>(
    count: usize,
    successors: impl Fn(I) -> Successors,
) -> IdVec<I, Vec<I>> {
    let mut predecessors: IdVec<I, Vec<I>> = IdVec::filled(Vec::new(), count);
    for vertex in (0..count).map(I::new) {
        for successor in successors(vertex) {
            predecessors[successor].push(vertex);
        }
    }
    predecessors
}

/// Which of `count` nodes can be reached from `roots`.
pub fn reachable<I: Id, Successors: IntoIterator<Item = I>>(
    count: usize,
    roots: impl IntoIterator<Item = I>,
    mut successors: impl FnMut(I) -> Successors,
) -> BitSet<I> {
    let mut seen: BitSet<I> = BitSet::new(count);
    let mut pending: Vec<I> = roots.into_iter().filter(|&root| seen.insert(root)).collect();
    while let Some(node) = pending.pop() {
        pending.extend(successors(node).into_iter().filter(|&next| seen.insert(next)));
    }
    seen
}

/// One shortest cycle, as its nodes in order, for each component that has any.
pub fn cycles(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let cycle_through = |component: Vec<usize>| {
        let members: super::Set<usize> = component.iter().copied().collect();
        let first: usize = component.into_iter().min()?;
        let mut came_from: super::Map<usize, usize> = super::Map::default();
        let mut queue = std::collections::VecDeque::from([first]);
        while !came_from.contains_key(&first) {
            let node: usize = queue.pop_front()?;
            for &next in edges[node].iter().filter(|next| members.contains(next)) {
                came_from.entry(next).or_insert_with(|| {
                    queue.push_back(next);
                    node
                });
            }
        }
        let back = |&node: &usize| (node != first).then(|| came_from[&node]);
        let mut cycle: Vec<usize> = std::iter::successors(Some(came_from[&first]), back).collect();
        cycle.reverse();
        Some(cycle)
    };
    cyclic_components(edges).into_iter().filter_map(cycle_through).collect()
}
