//! Searching, sorting and the commonest changes of lists and maps. Rhai's standard library has the rest.

use std::cmp::Ordering;
use std::rc::Rc;

use super::super::interpreter::Interpreter;
use super::super::interpreter::tree::Native;
use super::super::values::{Flow, Interrupt, List, Value, expected, order};
use super::callbacks::{Callback, position, start, verdict};
use crate::Error;

pub(super) fn property(name: &str) -> Option<Native> {
    function(name).filter(|_| matches!(name, "len" | "is_empty"))
}

pub(super) fn function(name: &str) -> Option<Native> {
    Some(match name {
        "len" => native!(_, [Value::List(list)] => list.len(), [Value::Map(map)] => map.len()),
        "is_empty" => native!(_, [Value::List(list)] => list.is_empty(), [Value::Map(map)] => map.is_empty()),
        "push" => native!(_, [Value::List(list), item] => Rc::make_mut(list).push(std::mem::take(item))),
        "append" => native!(_, [Value::List(list), Value::List(more)] => Rc::make_mut(list).append(more)),
        "pop" => {
            native!(_, [Value::List(list)] => list.len().checked_sub(1).map(|last| Rc::make_mut(list).remove(last)))
        }
        "reverse" => native!(_, [Value::List(list)] => Rc::make_mut(list).reverse()),
        "contains" => native!(interpreter,
            [Value::List(list), item] => interpreter.declared.palette.position(list, item)?.is_some(),
            [Value::Map(map), key] => map.contains_key(key.text()?),
        ),
        "index_of" => native!(interpreter, [Value::List(list), wanted, from @ ..] => {
            index_of(interpreter, list, wanted, start(list, from)?)?.map_or(-1, |place| place as i64)
        }),
        "dedup" => native!(interpreter, [Value::List(list), same @ ..] if same.len() < 2 => {
            dedup(interpreter, list, same.first())?
        }),
        "order" | "order_by" => |interpreter, arguments| sorted(interpreter, arguments, Ordering::Less),
        "order_desc" => |interpreter, arguments| sorted(interpreter, arguments, Ordering::Greater),
        "sort" | "sort_by" => |interpreter, arguments| sort(interpreter, arguments, Ordering::Less),
        "sort_desc" => |interpreter, arguments| sort(interpreter, arguments, Ordering::Greater),
        _ => return None,
    })
}

fn index_of(interpreter: &mut Interpreter, list: &List, wanted: &Value, start: usize) -> Flow<Option<usize>> {
    let names_a_test =
        |name: &str| interpreter.program.by_name.contains_key(name) && list.iter().all(|item| item.as_text().is_none());
    match wanted {
        Value::Function(_) => position(interpreter, list, wanted, start, true),
        Value::Text(name) if names_a_test(name) => position(interpreter, list, wanted, start, true),
        _ => Ok(interpreter.declared.palette.position(&list[start..], wanted)?.map(|place| start + place)),
    }
}

/// Keeps the first of each run of equal items.
fn dedup(interpreter: &mut Interpreter, list: &mut Rc<List>, same: Option<&Value>) -> Flow<()> {
    let (same, mut kept) = (same.map(Callback::of).transpose()?, List::default());
    for item in list.iter() {
        let repeats = match (kept.last(), &same) {
            (None, _) => false,
            (Some(last), None) => interpreter.declared.palette.equal(last, item)?,
            (Some(last), Some(same)) => verdict(&same.on_pair(interpreter, last, item)?)?,
        };
        if !repeats {
            kept.push(item.clone());
        }
    }
    *list = Rc::new(kept);
    Ok(())
}

fn sort(interpreter: &mut Interpreter, arguments: &mut [Value], first: Ordering) -> Flow {
    let sorted = sorted(interpreter, arguments, first)?;
    arguments[0] = sorted;
    Ok(Value::Unit)
}

/// An item comes before another if it compares with it as `first`.
fn sorted(interpreter: &mut Interpreter, arguments: &[Value], first: Ordering) -> Flow {
    let (list, comparer) = match arguments {
        [Value::List(list)] => (list, None),
        [Value::List(list), comparer] => (list, Some(Callback::of(comparer)?)),
        _ => return Err(Interrupt::Mismatch),
    };
    let mut precedes = |a: &Value, b: &Value| {
        let order = match &comparer {
            None => order(a, b)?,
            Some(comparer) => match comparer.on_pair(interpreter, a, b)? {
                Value::Bool(precedes) => Some(if precedes { Ordering::Less } else { Ordering::Greater }),
                answer => {
                    let number = answer.as_number().ok_or_else(|| expected("a number from the comparer", &answer))?;
                    number.partial_cmp(&0.0)
                }
            },
        };
        let not_a_number = || Error::new("NaN has no place in an order").fix("look for a division by zero");
        Ok(order.ok_or_else(not_a_number)? == first)
    };
    Ok(merge_sort(list, &mut precedes)?.into_iter().cloned().collect())
}

/// A stable sort that stops at an error. The standard one cannot, and panics if the order is not consistent.
fn merge_sort<'v>(items: &'v [Value], precedes: &mut dyn FnMut(&Value, &Value) -> Flow<bool>) -> Flow<Vec<&'v Value>> {
    let mut sorted: Vec<&Value> = items.iter().collect();
    let (mut merged, mut run) = (Vec::with_capacity(items.len()), 1);
    while run < items.len() {
        for pair in sorted.chunks(2 * run) {
            let (mut left, mut right) = pair.split_at(run.min(pair.len()));
            while let (Some(&earlier), Some(&later)) = (left.first(), right.first()) {
                let side = if precedes(later, earlier)? { &mut right } else { &mut left };
                merged.extend(side.split_off_first().copied());
            }
            merged.extend(left.iter().chain(right).copied());
        }
        std::mem::swap(&mut sorted, &mut merged);
        merged.clear();
        run *= 2;
    }
    Ok(sorted)
}
