//! The functions of lists and maps that call the script back for each item. An error in a callback is never lost.

use std::rc::Rc;

use super::super::interpreter::Interpreter;
use super::super::interpreter::tree::Native;
use super::super::values::{Flow, FunctionValue, Interrupt, List, Map, Value, expected};

pub(super) fn function(name: &str) -> Option<Native> {
    Some(match name {
        "map" => native!(interpreter,
            [Value::List(list), f] => map(interpreter, list, &Callback::of(f)?)?,
            [Value::Map(map), f] => map_entries(interpreter, map, &Callback::of(f)?)?,
        ),
        "filter" => native!(interpreter,
            [Value::List(list), f] => partition(interpreter, list, &Callback::of(f)?, false)?.0,
            [Value::Map(map), f] => partition_entries(interpreter, map, &Callback::of(f)?)?.0,
        ),
        "retain" => |interpreter, arguments| remove_where(interpreter, arguments, false),
        "drain" => |interpreter, arguments| remove_where(interpreter, arguments, true),
        "some" => native!(interpreter, [Value::List(list), f] => position(interpreter, list, f, 0, true)?.is_some()),
        "all" => native!(interpreter, [Value::List(list), f] => position(interpreter, list, f, 0, false)?.is_none()),
        "find" => native!(interpreter, [Value::List(list), f, from @ ..] => {
            position(interpreter, list, f, start(list, from)?, true)?.map(|place| list[place].clone())
        }),
        "find_map" => native!(interpreter,
            [Value::List(list), f, from @ ..] => find_map(interpreter, list, &Callback::of(f)?, start(list, from)?)?,
        ),
        "reduce" => native!(interpreter, [Value::List(list), f, initial @ ..] if initial.len() < 2 => {
            reduce(interpreter, list.iter().enumerate(), &Callback::of(f)?, initial)?
        }),
        "reduce_rev" => native!(interpreter, [Value::List(list), f, initial @ ..] if initial.len() < 2 => {
            reduce(interpreter, list.iter().enumerate().rev(), &Callback::of(f)?, initial)?
        }),
        "zip" => {
            native!(interpreter, [Value::List(a), Value::List(b), f] => zip(interpreter, a, b, &Callback::of(f)?)?)
        }
        "for_each" => native!(interpreter, [Value::List(list), f] => for_each(interpreter, list, &Callback::of(f)?)?),
        _ => return None,
    })
}

pub(super) struct Callback(Rc<FunctionValue>);

impl Callback {
    /// A function, or the name of one.
    pub(super) fn of(value: &Value) -> Flow<Self> {
        match value {
            Value::Function(function) => Ok(Self(Rc::clone(function))),
            Value::Text(name) => {
                Ok(Self(Rc::new(FunctionValue { name: name.clone(), closure: None, bound: List::default() })))
            }
            _ => Err(Interrupt::Mismatch),
        }
    }

    pub(super) fn on_pair(&self, interpreter: &mut Interpreter, a: &Value, b: &Value) -> Flow {
        interpreter.call_value(&self.0, &mut [a.clone(), b.clone()], None)
    }

    /// `arguments` end with an item and its index. The callback may leave out the index, or both and use `this`.
    fn on_item(&self, interpreter: &mut Interpreter, arguments: &mut [Value]) -> Flow {
        let item = arguments.len() - 2;
        let takes = |count: usize| interpreter.resolve(&self.0, count).is_some();
        if takes(item) {
            let (before, this) = arguments.split_at_mut(item);
            return interpreter.call_value(&self.0, before, Some(&mut this[0]));
        }
        let count = if !takes(item + 1) && takes(item + 2) { item + 2 } else { item + 1 };
        interpreter.call_value(&self.0, &mut arguments[..count], None)
    }

    fn on_entry(&self, interpreter: &mut Interpreter, key: Value, value: &Value) -> Flow {
        self.on_item(interpreter, &mut [key, value.clone(), Value::Unit])
    }

    fn test(&self, interpreter: &mut Interpreter, list: &List, place: usize) -> Flow<bool> {
        verdict(&self.on_item(interpreter, &mut [list[place].clone(), place.into()])?)
    }
}

/// What a test has answered. An `if` without `else` gives nothing, which is a no.
pub(super) fn verdict(answer: &Value) -> Flow<bool> {
    match answer {
        Value::Unit => Ok(false),
        Value::Bool(truth) => Ok(*truth),
        other => Err(expected("true or false from the test", other)),
    }
}

/// Where a search begins, if its `arguments` say. A negative index counts from the end.
pub(super) fn start(list: &List, arguments: &[Value]) -> Flow<usize> {
    let length = list.len() as i64;
    match *arguments {
        [] => Ok(0),
        [Value::Int(index)] => Ok(if index < 0 { index + length } else { index }.clamp(0, length) as usize),
        _ => Err(Interrupt::Mismatch),
    }
}

/// The first place at which the test gives `wanted`.
pub(super) fn position(
    interpreter: &mut Interpreter,
    list: &List,
    test: &Value,
    start: usize,
    wanted: bool,
) -> Flow<Option<usize>> {
    let test = Callback::of(test)?;
    for place in start..list.len() {
        if test.test(interpreter, list, place)? == wanted {
            return Ok(Some(place));
        }
    }
    Ok(None)
}

fn map(interpreter: &mut Interpreter, list: &List, callback: &Callback) -> Flow<List> {
    let mut results = List::default();
    for (place, item) in list.iter().enumerate() {
        results.push(callback.on_item(interpreter, &mut [item.clone(), place.into()])?);
        interpreter.check(results.size())?;
    }
    Ok(results)
}

fn map_entries(interpreter: &mut Interpreter, map: &Map, callback: &Callback) -> Flow<Map> {
    let mut results = Map::default();
    for (key, value) in map.iter() {
        results.insert(key.clone(), callback.on_entry(interpreter, key.clone().into(), value)?);
        interpreter.check(results.size())?;
    }
    Ok(results)
}

fn zip(interpreter: &mut Interpreter, firsts: &List, seconds: &List, callback: &Callback) -> Flow<List> {
    let mut results = List::default();
    for (place, (first, second)) in firsts.iter().zip(seconds.iter()).enumerate() {
        results.push(callback.on_item(interpreter, &mut [first.clone(), second.clone(), place.into()])?);
        interpreter.check(results.size())?;
    }
    Ok(results)
}

/// The items that pass the test and, if asked for, the rest.
fn partition(interpreter: &mut Interpreter, list: &List, test: &Callback, with_rest: bool) -> Flow<(Value, Value)> {
    let (mut passed, mut rest) = (List::default(), List::default());
    for (place, item) in list.iter().enumerate() {
        if test.test(interpreter, list, place)? {
            passed.push(item.clone());
        } else if with_rest {
            rest.push(item.clone());
        }
    }
    Ok((passed.into(), rest.into()))
}

fn partition_entries(interpreter: &mut Interpreter, map: &Map, test: &Callback) -> Flow<(Value, Value)> {
    let (mut passed, mut rest) = (Map::default(), Map::default());
    for (key, value) in map.iter() {
        let passes = verdict(&test.on_entry(interpreter, key.clone().into(), value)?)?;
        if passes { &mut passed } else { &mut rest }.insert(key.clone(), value.clone());
    }
    Ok((passed.into(), rest.into()))
}

/// Removes the items for which the test gives `wanted`, and gives them.
fn remove_where(interpreter: &mut Interpreter, arguments: &mut [Value], wanted: bool) -> Flow {
    let (passed, rest) = match &*arguments {
        [Value::List(list), test] => partition(interpreter, list, &Callback::of(test)?, true)?,
        [Value::Map(map), test] => partition_entries(interpreter, map, &Callback::of(test)?)?,
        _ => return Err(Interrupt::Mismatch),
    };
    let (removed, kept) = if wanted { (passed, rest) } else { (rest, passed) };
    arguments[0] = kept;
    Ok(removed)
}

fn find_map(interpreter: &mut Interpreter, list: &List, callback: &Callback, start: usize) -> Flow {
    let items = list.iter().enumerate().skip(start);
    let mut results = items.map(|(place, item)| callback.on_item(interpreter, &mut [item.clone(), place.into()]));
    results.find(|result| !matches!(result, Ok(Value::Unit))).unwrap_or(Ok(Value::Unit))
}

fn reduce<'v>(
    interpreter: &mut Interpreter,
    mut items: impl Iterator<Item = (usize, &'v Value)>,
    callback: &Callback,
    initial: &[Value],
) -> Flow {
    items.try_fold(initial.first().cloned().unwrap_or_default(), |result, (place, item)| {
        callback.on_item(interpreter, &mut [result, item.clone(), place.into()])
    })
}

/// The item is `this`, which the callback may change. Its one parameter, if it has one, is the index.
fn for_each(interpreter: &mut Interpreter, list: &mut Rc<List>, Callback(function): &Callback) -> Flow<()> {
    let count = usize::from(interpreter.resolve(function, 0).is_none() && interpreter.resolve(function, 1).is_some());
    for place in 0..list.len() {
        let mut item = list[place].clone();
        interpreter.call_value(function, &mut [Value::from(place)][..count], Some(&mut item))?;
        Rc::make_mut(list).replace(place, item);
        interpreter.check(list.size())?;
    }
    Ok(())
}
