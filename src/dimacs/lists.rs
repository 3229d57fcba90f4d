//! Lists of numbers and names with commas between, as flags take them.

pub enum Item<'a, Numbers, Named> {
    Numbers(Numbers),
    Named(Named),
    Unknown(&'a str),
}

/// The items of the lists, in order. A name may hold commas, so the longest run of items that is a name counts
/// as one. A single item that can be either is numbers.
pub fn items<'a, 'n, Numbers, Named>(
    lists: &'a [String],
    names: impl Iterator<Item = &'n String>,
    as_numbers: impl Fn(&str) -> Option<Numbers>,
    as_name: impl Fn(&str) -> Option<Named>,
) -> Vec<Item<'a, Numbers, Named>> {
    let most_parts = names.map(|name| name.split(',').count()).max().unwrap_or(0);
    let mut items = Vec::new();
    for list in lists {
        let parts: Vec<&str> = list.split(',').collect();
        let mut rest = &parts[..];
        while let [part, ..] = rest {
            let mut counts = (1..=most_parts.min(rest.len())).rev();
            let named = counts.find_map(|count| Some((count, as_name(rest[..count].join(",").trim())?)));
            let (count, item) = match (as_numbers(part), named) {
                (Some(numbers), None | Some((1, _))) => (1, Item::Numbers(numbers)),
                (_, Some((count, named))) => (count, Item::Named(named)),
                (None, None) => (1, Item::Unknown(part)),
            };
            items.push(item);
            rest = &rest[count..];
        }
    }
    items
}
