//! The tree against a `BTreeMap`, with every header checked, after every write.

use std::collections::BTreeMap;

use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::testing::seeded;

#[derive(Default)]
struct Tested {
    digests: [Vec<f64>; 2],
    headers: [Vec<Header>; 2],
    children: Vec<u32>,
    values: Vec<u32>,
    shape: Shape,
    model: BTreeMap<i32, u32>,
}

impl Tested {
    fn new() -> Self {
        let mut tested = Self::default();
        tested.grow();
        tested.digests[0].fill(f64::NAN);
        tested.shape.usage[0].end = 1;
        tested
    }

    /// Adds one node to each pool, so that many splits find no room.
    fn grow(&mut self) {
        self.digests.iter_mut().for_each(|digests| digests.extend([0.0; RUN]));
        self.headers.iter_mut().for_each(|headers| headers.push([0; 4]));
        self.children.extend([0; RUN]);
        self.values.extend([0; RUN]);
    }

    fn editor(&mut self) -> Editor<'_, u32> {
        let Self { digests: [runs, branches], headers, children, values, shape, .. } = self;
        let [run_headers, branch_headers] = headers;
        let runs = Pool { digests: &mut runs[..], headers: &mut run_headers[..] };
        let branches = Pool { digests: &mut branches[..], headers: &mut branch_headers[..] };
        Editor { pools: [runs, branches], children, values, shape }
    }

    fn insert(&mut self, key: i32, value: u32) {
        let old = loop {
            match self.editor().insert(key.into(), value) {
                Ok(old) => break old,
                Err(PoolIsFull) => self.check(),
            }
            self.grow();
        };
        assert_eq!(old, self.model.insert(key, value));
        self.check();
    }

    fn remove(&mut self, key: i32) {
        assert_eq!(self.editor().remove(key.into()), self.model.remove(&key));
        self.check();
    }

    fn check(&self) {
        let (mut cells, mut nodes) = (Vec::new(), [0; 2]);
        self.walk(self.shape.root as usize, self.shape.height, &mut cells, &mut nodes);
        let entries = cells.iter().map(|&cell| (self.digests[0][cell], self.values[cell]));
        assert!(entries.eq(self.model.iter().map(|(&key, &value)| (key.into(), value))));
        assert_eq!(nodes, self.shape.usage.map(|usage| usage.end - usage.free_count));
    }

    /// Checks a subtree, and gathers the cells of its entries and the count of its nodes.
    fn walk(&self, node: usize, level: u32, cells: &mut Vec<usize>, nodes: &mut [u32; 2]) {
        let (pool, first) = (pool_of(level), cells.len());
        let header = self.headers[pool][node];
        let end = node * RUN + header[LENGTH] as usize;
        nodes[pool] += 1;
        for cell in node * RUN..end {
            let least = cells.len();
            if level == 0 {
                cells.push(cell);
                continue;
            }
            let child = self.children[cell] as usize;
            self.walk(child, level - 1, cells, nodes);
            assert_eq!(self.headers[pool_of(level - 1)][child][PLACE] as usize, cell);
            assert_eq!(self.digests[1][cell], self.digests[0][cells[least]]);
        }
        let spare = &self.digests[pool][end..(node + 1) * RUN];
        assert!(!spare.is_empty() && spare.iter().all(|digest| digest.is_nan()));
        assert_eq!(header[WEIGHT] as usize, cells.len() - first);
        assert_eq!(header[LEFTMOST] as usize, cells.get(first).map_or(node, |cell| cell / RUN));
    }
}

#[test]
fn keys_in_order_come_and_go() {
    for (coming, going) in [(1, 1), (1, -1), (-1, 1), (-1, -1)] {
        let mut tested = Tested::new();
        (-520..=520).for_each(|key| tested.insert(coming * key, 7));
        assert_eq!(tested.shape.height, 2);
        (-520..=520).for_each(|key| tested.remove(going * key));
        assert_eq!(tested.shape.height, 0);
    }
}

proptest! {
    #![proptest_config(seeded(3))]

    #[test]
    fn random_writes(writes in vec((-700..700i32, 0..10u32), 6000)) {
        let mut tested = Tested::new();
        for (phase, inserts_in_ten) in writes.chunks(2000).zip([9, 0, 6]) {
            for (&(key, roll), value) in phase.iter().zip(0..) {
                if roll < inserts_in_ten { tested.insert(key, value) } else { tested.remove(key) }
            }
        }
    }

    #[test]
    fn batches_on_a_tall_tree(keys in vec(0..1_000_000i32, 40_000)) {
        let mut tested = Tested::new();
        let numbers: Vec<f64> = keys.iter().map(|&key| key.into()).collect();
        let mut values: Vec<u32> = (0..keys.len() as u32).collect();
        let mut replaced = vec![9; keys.len()];
        let mut done = 0;
        while done < keys.len() {
            tested.grow();
            let (values, replaced) = (&mut values[done..], &mut replaced[done..]);
            done += tested.editor().insert_many(&numbers[done..], values, replaced);
        }
        for (index, &key) in keys.iter().enumerate() {
            let old = tested.model.insert(key, index as u32);
            prop_assert_eq!(replaced[index], u8::from(old.is_some()));
            prop_assert_eq!(values[index], old.unwrap_or(index as u32));
        }
        tested.check();
        prop_assert_eq!(tested.shape.height, 3);
        for (keys, numbers) in keys.chunks(5000).zip(numbers.chunks(5000)) {
            let present = keys.iter().filter_map(|key| tested.model.remove(key)).count();
            prop_assert_eq!(tested.editor().remove_many(numbers), present);
            tested.check();
        }
    }
}
