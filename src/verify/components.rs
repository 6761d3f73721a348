//! Strongly connected components, by Tarjan's algorithm without recursion.

use super::slices::{QUICK_STEPS, pause};

const UNSEEN: u32 = u32::MAX;

/// The component of each of `count` nodes, named by its earliest node. `edge(node, i)` is the node's i-th successor.
pub(super) async fn components(count: usize, edge: impl Fn(usize, usize) -> Option<usize>) -> Vec<u32> {
    let (mut order, mut low, mut component) = (vec![UNSEEN; count], vec![0; count], vec![UNSEEN; count]);
    let (mut open, mut path, mut seen) = (Vec::new(), Vec::new(), 0);
    let mut steps = 0_usize;
    for root in 0..count {
        if order[root] == UNSEEN {
            path.push((root, 0));
        }
        while let Some((node, tried)) = path.pop() {
            steps += 1;
            if steps.is_multiple_of(QUICK_STEPS) {
                pause().await;
            }
            if tried == 0 {
                order[node] = seen;
                low[node] = seen;
                seen += 1;
                open.push(node);
            }
            if let Some(next) = edge(node, tried) {
                path.push((node, tried + 1));
                if order[next] == UNSEEN {
                    path.push((next, 0));
                } else if component[next] == UNSEEN {
                    low[node] = low[node].min(order[next]);
                }
            } else if low[node] == order[node] {
                let first = open.iter().rposition(|&other| other == node).unwrap_or(0);
                let earliest = open[first..].iter().copied().min().unwrap_or(node) as u32;
                open.drain(first..).for_each(|member| component[member] = earliest);
            } else if let Some(&(parent, _)) = path.last() {
                low[parent] = low[parent].min(low[node]);
            }
        }
    }
    component
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{RandomStream, Stream};
    use crate::verify::slices::without_pausing;

    #[test]
    fn two_nodes_share_a_component_exactly_when_each_reaches_the_other() {
        let mut rng = RandomStream::new(1, Stream::Start);
        for count in (1..12).cycle().take(300) {
            let edges: Vec<Vec<usize>> =
                (0..count).map(|_| (0..rng.below(3)).map(|_| rng.below(count)).collect()).collect();
            let mut reach: Vec<u32> = (0..count).map(|node| 1 << node).collect();
            for node in (0..count).cycle().take(count * count) {
                reach[node] = edges[node].iter().fold(reach[node], |set, &next| set | reach[next]);
            }
            let earliest = |a: usize| (0..count).find(|&b| reach[a] >> b & reach[b] >> a & 1 == 1).unwrap() as u32;
            let expected: Vec<u32> = (0..count).map(earliest).collect();
            assert_eq!(
                without_pausing(components(count, |node, index| edges[node].get(index).copied())),
                expected,
                "{edges:?}"
            );
        }
    }

    #[test]
    fn a_very_long_cycle_does_not_overflow_the_stack() {
        let found = without_pausing(components(500_000, |node, index| (index == 0).then_some((node + 1) % 500_000)));
        assert!(found.iter().all(|&component| component == 0));
    }
}
