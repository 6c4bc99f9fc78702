//! Makes a goal smaller for as long as it keeps showing a fault.

use super::tree::{EMPTY, SET, Tree, set};

pub fn shrink(mut goal: Tree, mut is_faulty: impl FnMut(&Tree) -> bool) -> Tree {
    loop {
        let mut choices = simpler(&goal);
        let free = goal.free_variables();
        choices.retain(|choice| {
            restricts_parameters(choice) && choice.free_variables().iter().all(|x| free.contains(x))
        });
        choices.sort_by_cached_key(Tree::size);
        match choices.into_iter().find(&mut is_faulty) {
            Some(smaller) => goal = smaller,
            None => return goal,
        }
    }
}

/// A parameter that nothing restricts makes a different and much harder goal.
fn restricts_parameters(tree: &Tree) -> bool {
    let (name, parts) = tree.parts();
    let restricted = match (name, parts) {
        ("ris", [_, _, filter, _, _]) if filter.parts().0 == "in" => true,
        ("ris", [_, parameters, _, _, functions])
        | ("foreach" | "nforeach" | "exists" | "nexists", [_, parameters, _, functions]) => {
            parameters.is_list()
                && parameters
                    .variables()
                    .iter()
                    .all(|x| functions.variables().contains(x))
        }
        _ => true,
    };
    restricted && parts.iter().all(restricts_parameters)
}

/// Every tree that is one step simpler. Many are no goals; the solver refuses those.
fn simpler(tree: &Tree) -> Vec<Tree> {
    let Tree::App(name, parts) = tree else {
        return Vec::new();
    };
    let mut choices = parts.clone();
    choices.extend([EMPTY, Tree::Atom("a"), Tree::Int(0), Tree::Atom("true")]);
    if let (SET, [members @ .., tail]) = (*name, &parts[..]) {
        let without = |place| [&members[..place], &members[place + 1..]].concat();
        choices.extend((0..members.len()).map(|place| set(without(place), tail.clone())));
    }
    for (place, part) in parts.iter().enumerate() {
        choices.extend(simpler(part).into_iter().map(|replacement| {
            let mut parts = parts.clone();
            parts[place] = replacement;
            Tree::App(name, parts)
        }));
    }
    choices
}
