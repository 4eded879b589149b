//! Finds a row of a table by what the user typed: any letter case, and a unique prefix is enough.

use super::Refusal;

/// Names that came after others with the same start. A prefix that meant one of those still does.
const LATECOMERS: &str = "from methods maple tarski textbook copy diff edit find list moves replay \
    paper-root paper-outside paper-unpower paper-off-roots";

/// `what` names the kind of row, for the message.
pub fn lookup<T>(
    what: &str,
    typed: &str,
    rows: impl IntoIterator<Item = (&'static str, T)>,
) -> Result<T, Refusal> {
    let wanted = typed.to_lowercase();
    let (mut matches, others): (Vec<_>, Vec<_>) =
        rows.into_iter().partition(|(name, _)| name.starts_with(&wanted));
    let exact = matches.iter().position(|(name, _)| *name == wanted);
    let mut earlier =
        (0..matches.len()).filter(|&i| !LATECOMERS.split(' ').any(|name| name == matches[i].0));
    let only_earlier = earlier.next().filter(|_| earlier.next().is_none());
    if let Some(found) = exact.or(only_earlier).or((matches.len() == 1).then_some(0)) {
        return Ok(matches.swap_remove(found).1);
    }
    let names = |rows: &[(&'static str, T)]| rows.iter().map(|row| row.0).collect::<Vec<_>>();
    Err(Refusal::because(match (&names(&matches)[..], &names(&others)[..]) {
        ([], all) => match nearest(&wanted, all.iter().copied()) {
            Some(near) => format!("there is no {what} `{typed}`; did you mean `{near}`?"),
            None if all.len() <= 16 => format!("there is no {what} `{typed}`; try {}", either(all)),
            None => format!("there is no {what} `{typed}`; `:help` lists them"),
        },
        (several, _) => format!("which {what}: {}?", either(several)),
    }))
}

/// The name that `typed` is most likely a slip for.
pub fn nearest<'a>(typed: &str, names: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let tolerance = (typed.chars().count() / 3).clamp(1, 3);
    let distances = names.map(|name| (strsim::osa_distance(typed, name), name));
    distances.filter(|&(distance, _)| distance <= tolerance).min_by_key(|d| d.0).map(|d| d.1)
}

/// "`a`, `b` or `c`"
pub fn either(names: &[impl AsRef<str>]) -> String {
    let quoted: Vec<String> = names.iter().map(|name| format!("`{}`", name.as_ref())).collect();
    match quoted.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} or {last}", rest.join(", ")),
        _ => quoted.concat(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn find(typed: &str) -> Result<u8, String> {
        let rows = [("lucky", 1), ("luckyish", 2), ("general", 3)];
        lookup("rule", typed, rows).map_err(|failure| failure.to_string())
    }

    #[test]
    fn a_new_name_takes_no_prefix_from_an_old_one() {
        let find =
            |typed| lookup("format", typed, [("textbook", 1), ("text", 2), ("tarski", 3)]).ok();
        assert_eq!(["t", "te", "ta", "textb"].map(find), [2, 2, 3, 1].map(Some));
    }

    #[test]
    fn a_whole_name_beats_a_longer_one() {
        assert_eq!((find("LUCKY"), find("g")), (Ok(1), Ok(3)));
        assert_eq!(find("lu"), Err("which rule: `lucky` or `luckyish`?".into()));
        assert_eq!(
            find("genreal"),
            Err("there is no rule `genreal`; did you mean `general`?".into())
        );
    }
}
