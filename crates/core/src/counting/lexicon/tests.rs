//! The trie against a sorted map, and corrections against making every edit.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::testing::seeded;

type Model = BTreeMap<Vec<u8>, u64>;

fn encode(text: &str) -> Vec<u8> {
    let mut key = Vec::new();
    cesu::push_text(text.as_bytes(), &mut key).unwrap();
    key
}

/// Keys that share prefixes, some long enough to burst a bucket on their own.
fn key() -> impl Strategy<Value = Vec<u8>> {
    "(|a{20,24}|b{270})[abé\0]{0,4}(|z{30})".prop_map(|text| encode(&text))
}

#[derive(Clone, Debug)]
enum Step {
    Set(Vec<u8>, u64),
    DeleteNth(usize),
    DeletePrefix(Vec<u8>),
    Apply(Vec<(Vec<u8>, u64)>, Combine),
}

fn step(key: BoxedStrategy<Vec<u8>>) -> impl Strategy<Value = Step> {
    let count = || prop_oneof![0..4u64, 100..300u64];
    let combine = prop_oneof![Just(Combine::Add), Just(Combine::Set)];
    prop_oneof![
        20 => (key.clone(), count()).prop_map(|(key, count)| Step::Set(key, count)),
        8 => any::<usize>().prop_map(Step::DeleteNth),
        1 => key.clone().prop_map(Step::DeletePrefix),
        2 => (vec((key, count()), 0..12), combine).prop_map(|(batch, how)| Step::Apply(batch, how)),
    ]
}

fn take_step(step: Step, lexicon: &mut Lexicon, model: &mut Model) {
    match step {
        Step::Set(key, count) => {
            assert_eq!(lexicon.set(&key, count).unwrap(), model.insert(key, count).unwrap_or(0));
        }
        Step::DeleteNth(nth) => {
            if let Some(key) = model.keys().nth(nth % model.len().max(1)).cloned() {
                assert_eq!(lexicon.add(&key, -(model.remove(&key).unwrap() as i64)), Ok(0));
            }
        }
        Step::DeletePrefix(prefix) => {
            let deleted = model.extract_if(.., |key, _| key.starts_with(&prefix)).count();
            assert_eq!(lexicon.delete_prefix(&prefix), Ok(deleted));
        }
        Step::Apply(batch, combine) => {
            lexicon.apply(Entries::of(batch.clone()), combine).unwrap();
            for (key, count) in batch {
                let old = model.entry(key).or_default();
                *old = count + if combine == Combine::Add { *old } else { 0 };
            }
        }
    }
    model.retain(|_, count| *count > 0);
}

fn compare_queries(trie: &Trie, model: &Model, probe: &[u8], limit: usize) {
    let under = |prefix| {
        model
            .iter()
            .filter(move |(key, _)| key.starts_with(prefix))
            .map(|(key, &count)| (key, count))
    };
    assert_eq!(trie.all_entries().unwrap(), Entries::of(under(&[][..])));
    assert_eq!((trie.len(), trie.total()), (model.len(), model.values().sum()));
    assert_eq!(trie.get(probe), model.get(probe).copied().unwrap_or(0));
    let longest = model.keys().filter(|key| probe.starts_with(key)).map(Vec::len).max();
    assert_eq!(trie.longest_prefix_of(probe), longest);
    assert!(model.keys().all(|key| key.len() <= trie.longest()));
    for prefix in [0, 1, probe.len() / 2, probe.len()].map(|len| &probe[..len.min(probe.len())]) {
        assert_eq!(trie.count_prefix(prefix), under(prefix).map(|(_, count)| count).sum());
        let later = under(prefix).filter(|(key, _)| key.as_slice() > probe).take(limit);
        assert_eq!(trie.entries(prefix, Some(probe), limit).unwrap(), Entries::of(later));
        let mut ranked: Vec<_> = under(prefix).collect();
        ranked.sort_by_key(|&(_, count)| Reverse(count));
        assert_eq!(
            trie.complete(prefix, limit).unwrap(),
            Entries::of(ranked.into_iter().take(limit))
        );
    }
}

/// Every string within `max_distance` edits of `word`, and its distance.
fn every_edit(word: &str, letters: &str, max_distance: u8) -> BTreeMap<Vec<char>, u8> {
    let mut reached = BTreeMap::from([(word.chars().collect::<Vec<_>>(), 0)]);
    for distance in 1..=max_distance {
        for word in reached.keys().cloned().collect::<Vec<_>>() {
            let mut reach =
                |parts: &[&[char]]| _ = reached.entry(parts.concat()).or_insert(distance);
            for (before, after) in (0..=word.len()).map(|cut| word.split_at(cut)) {
                let later = after.get(1..).unwrap_or_default();
                reach(&[before, later]);
                for letter in letters.chars() {
                    reach(&[before, &[letter], after]);
                    reach(&[before, &[letter], later]);
                }
                if let [first, second, rest @ ..] = after {
                    reach(&[before, &[*second, *first], rest]);
                }
            }
        }
    }
    reached
}

fn expected_suggestions(
    model: &Model,
    edits: &BTreeMap<Vec<char>, u8>,
    limit: usize,
) -> Suggestions {
    let mut near: Vec<_> = (model.iter())
        .filter_map(|(key, &count)| {
            let letters: Vec<_> = cesu::code_points(key).filter_map(char::from_u32).collect();
            Some((*edits.get(&letters)?, Reverse(count), key))
        })
        .collect();
    near.sort();
    near.truncate(limit);
    Suggestions {
        words: Entries::of(near.iter().map(|&(_, Reverse(count), key)| (key, count))),
        distances: near.iter().map(|&(distance, ..)| distance).collect(),
    }
}

const WORD: &str = "(|abab|aab😀ba)[ab😀]{0,4}";

fn word() -> BoxedStrategy<Vec<u8>> {
    WORD.prop_map(|text| encode(&text)).boxed()
}

/// Overwrites one item, if there is any.
fn damage<T: Copy>(items: &mut [T], place: usize, value: T) {
    if !items.is_empty() {
        items[place % items.len()] = value;
    }
}

fn reloaded(lexicon: &Lexicon, parts: SpellParts, distance: usize, alphabet: Alphabet) -> Lexicon {
    let trie = lexicon.trie().try_clone().unwrap();
    let words = Words::from_parts(parts.text, parts.ends, parts.counts).unwrap();
    let index = (parts.offsets, parts.postings);
    Lexicon::dictionary_from_parts(trie, words, index, distance, alphabet).unwrap()
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_trie_agrees_with_a_sorted_map(steps in vec((step(key().boxed()), key(), 0..8usize), 0..150)) {
        let (mut lexicon, mut model) = (Lexicon::counter(Alphabet::UNICODE), Model::new());
        for (step, probe, limit) in steps {
            take_step(step, &mut lexicon, &mut model);
            compare_queries(lexicon.trie(), &model, &probe, limit);
            let loaded = Trie::from_parts(lexicon.trie().to_parts().unwrap()).unwrap();
            compare_queries(&loaded, &model, &probe, limit);
        }
    }

    #[test]
    fn an_addition_keeps_what_is_written_meanwhile_and_shows_only_at_its_end(
        rounds in vec((vec(step(word()), 0..12), 0..8u8), 2..16),
        batch in vec((word(), 0..4u64), 0..20),
        query in WORD,
    ) {
        let empty = || Lexicon::dictionary(2, Alphabet::UNICODE).unwrap();
        let (mut lexicon, mut model) = (empty(), Model::new());
        let mut addition = Addition::new(Entries::of(batch.clone()));
        for (steps, chance) in rounds.iter().cycle() {
            if *chance == 0 {
                (lexicon, model) = (empty(), Model::new());
            }
            steps.iter().for_each(|step| take_step(step.clone(), &mut lexicon, &mut model));
            compare_queries(lexicon.trie(), &model, &[], 3);
            if addition.advance(&mut lexicon).unwrap() {
                break;
            }
            // A write may come before the work has started, too.
            take_step(Step::DeleteNth(0), &mut lexicon, &mut model);
            addition.work().unwrap();
        }
        for (word, count) in batch.into_iter().filter(|&(_, count)| count > 0) {
            *model.entry(word).or_default() += count;
        }
        compare_queries(lexicon.trie(), &model, &[], 3);
        let expected = expected_suggestions(&model, &every_edit(&query, "ab😀", 2), usize::MAX);
        prop_assert_eq!(lexicon.suggest(&encode(&query), 2, usize::MAX).unwrap(), expected);
    }

    #[test]
    fn suggestions_are_those_of_making_every_edit(
        steps in vec(step(word()), 0..120),
        queries in vec(WORD, 3),
        letters in prop::sample::select(&["ab😀", "a😀", "b", ""]),
        max_distance in 0..=3u8,
    ) {
        let alphabet = Alphabet::of(&encode(letters));
        let mut lexicon = Lexicon::dictionary(max_distance.into(), alphabet.clone()).unwrap();
        let mut model = Model::new();
        let queries: Vec<_> = queries.iter().map(|query| (encode(query), every_edit(query, letters, max_distance))).collect();
        let compare = |lexicon: &Lexicon, model: &Model| {
            for ((query, edits), limit) in queries.iter().zip([1, 3, usize::MAX]) {
                assert_eq!(lexicon.suggest(query, 3, limit).unwrap(), expected_suggestions(model, edits, limit));
            }
        };
        for step in steps {
            take_step(step, &mut lexicon, &mut model);
            compare(&lexicon, &model);
        }
        let parts = lexicon.to_spell_parts().unwrap();
        compare(&reloaded(&lexicon, parts, max_distance.into(), alphabet), &model);
    }

    #[test]
    fn a_damaged_trie_is_refused_or_is_some_trie(keys in vec(key(), 1..40), hits in vec((any::<usize>(), any::<u8>(), any::<bool>()), 40)) {
        let mut lexicon = Lexicon::counter(Alphabet::UNICODE);
        lexicon.apply(Entries::of(keys.iter().zip(1..)), Combine::Add).unwrap();
        for (place, value, in_shapes) in hits {
            let mut parts = lexicon.trie().to_parts().unwrap();
            if in_shapes { damage(&mut parts.shapes, place, value.into()) } else { damage(&mut parts.bytes, place, value) }
            if let Ok(mut loaded) = Trie::from_parts(parts).map(|trie| Lexicon::counter_of(trie, Alphabet::UNICODE)) {
                let mut model: Model = loaded.trie().all_entries().unwrap().iter().map(|(key, count)| (key.to_vec(), count)).collect();
                take_step(Step::Set(keys[0].clone(), 7), &mut loaded, &mut model);
                compare_queries(loaded.trie(), &model, &keys[0], 3);
            }
        }
    }

    #[test]
    fn a_damaged_index_only_misses(words in vec(word(), 1..40), hits in vec((any::<usize>(), any::<u32>()), 20)) {
        let mut lexicon = Lexicon::dictionary(2, Alphabet::UNICODE).unwrap();
        lexicon.apply(Entries::of(words.iter().zip(1..)), Combine::Add).unwrap();
        let mut parts = lexicon.to_spell_parts().unwrap();
        let buckets = parts.offsets.len() - 1;
        for (place, value) in hits {
            damage(&mut parts.postings, place, value);
            damage(&mut parts.offsets[..buckets], place, value >> (value % 32));
        }
        let loaded = reloaded(&lexicon, parts, 2, Alphabet::UNICODE);
        let (all, some) = (lexicon.suggest(&words[0], 2, 99).unwrap(), loaded.suggest(&words[0], 2, 99).unwrap());
        prop_assert!(some.words.iter().all(|entry| all.words.iter().any(|other| entry == other)));
    }
}

#[test]
fn deleting_gives_the_memory_back() {
    let mut lexicon = Lexicon::dictionary(2, Alphabet::UNICODE).unwrap();
    let keys: Vec<_> = (0..5000).map(|number| (number * 7919).to_string()).collect();
    keys.iter().for_each(|key| _ = lexicon.add(key.as_bytes(), 1).unwrap());
    let full = lexicon.memory_usage();
    keys[10..].iter().for_each(|key| _ = lexicon.set(key.as_bytes(), 0).unwrap());
    assert!(lexicon.memory_usage() < full / 50, "{} of {full}", lexicon.memory_usage());
}

#[test]
fn a_batch_past_a_limit_changes_nothing() {
    let mut lexicon = Lexicon::counter(Alphabet::of(b"0123456789"));
    lexicon.set(b"1", MAX_COUNT).unwrap();
    let huge = Entries::of((2..3000).map(|number| (number.to_string(), MAX_COUNT)));
    for batch in [Entries::of([("0", 1), ("1", 1)]), Entries::of([("0", 1), ("x", 1)]), huge] {
        assert!(lexicon.apply(batch, Combine::Add).is_err());
        assert_eq!(lexicon.trie().all_entries().unwrap(), Entries::of([("1", MAX_COUNT)]));
    }
}
