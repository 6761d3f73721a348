//! A crate's modules, and what a path in one of them leads to.

use std::collections::BTreeMap;
use std::path::Path;

use quote::ToTokens;
use syn::{Attribute, Ident, Item, UseTree, Visibility};

/// The names from the crate's root to a module or an item.
pub type ItemPath = Vec<String>;

pub struct Modules(pub BTreeMap<ItemPath, Vec<Item>>);

impl Modules {
    /// Reads `lib.rs` in `folder`, and all of its modules but the tests.
    pub fn read(folder: &Path) -> Self {
        let mut modules = Self(BTreeMap::new());
        modules.add(Vec::new(), parse(&folder.join("lib.rs")), folder);
        modules
    }

    fn add(&mut self, module: ItemPath, items: Vec<Item>, folder: &Path) {
        for item in &items {
            let Item::Mod(child) = item else { continue };
            if has(&child.attrs, "cfg (test)") {
                continue;
            }
            let folder = folder.join(child.ident.to_string());
            let items = match &child.content {
                Some((_, items)) => items.clone(),
                None if folder.join("mod.rs").exists() => parse(&folder.join("mod.rs")),
                None => parse(&folder.with_extension("rs")),
            };
            self.add(joined(&module, &child.ident), items, &folder);
        }
        self.0.insert(module, items);
    }

    /// Where the thing that `module` calls `path` is declared, unless that is in another crate.
    pub fn resolve(&self, module: &[String], path: &[String]) -> Option<ItemPath> {
        let Some((name, rest)) = path.split_first() else { return Some(module.to_vec()) };
        let found = match name.as_str() {
            "crate" => Vec::new(),
            "self" => module.to_vec(),
            "super" => module[..module.len() - 1].to_vec(),
            _ if self.item(&joined(module, name)).is_some() => joined(module, name),
            _ => {
                let mut imported = self.0.get(module)?.iter().flat_map(imports);
                // `use a::a` and `use a` would lead back to themselves.
                let (_, path) = imported.find(|(bound, path)| bound == name && path[0] != *name)?;
                self.resolve(module, &path)?
            }
        };
        self.resolve(&found, rest)
    }

    pub fn item(&self, path: &[String]) -> Option<&Item> {
        let (name, module) = path.split_last()?;
        self.0.get(module)?.iter().find(|item| declared(item).is_some_and(|(_, ident)| ident == name))
    }
}

fn parse(file: &Path) -> Vec<Item> {
    let text = std::fs::read_to_string(file).unwrap_or_else(|error| panic!("{}: {error}", file.display()));
    syn::parse_file(&text).unwrap_or_else(|error| panic!("{}: {error}", file.display())).items
}

pub fn joined(module: &[String], name: &impl ToString) -> ItemPath {
    [module, &[name.to_string()]].concat()
}

pub fn has(attributes: &[Attribute], wanted: &str) -> bool {
    attributes.iter().any(|attribute| attribute.meta.to_token_stream().to_string() == wanted)
}

pub fn declared(item: &Item) -> Option<(&Visibility, &Ident)> {
    Some(match item {
        Item::Const(item) => (&item.vis, &item.ident),
        Item::Enum(item) => (&item.vis, &item.ident),
        Item::Fn(item) => (&item.vis, &item.sig.ident),
        Item::Mod(item) => (&item.vis, &item.ident),
        Item::Static(item) => (&item.vis, &item.ident),
        Item::Struct(item) => (&item.vis, &item.ident),
        Item::Trait(item) => (&item.vis, &item.ident),
        Item::Type(item) => (&item.vis, &item.ident),
        _ => return None,
    })
}

/// The names that a `use` binds, each with its path. A glob binds `*`.
pub fn imports(item: &Item) -> Vec<(String, ItemPath)> {
    fn bound(tree: &UseTree, prefix: &[String]) -> Vec<(String, ItemPath)> {
        match tree {
            UseTree::Path(path) => bound(&path.tree, &joined(prefix, &path.ident)),
            UseTree::Name(name) if name.ident == "self" => vec![(prefix[prefix.len() - 1].clone(), prefix.to_vec())],
            UseTree::Name(name) => vec![(name.ident.to_string(), joined(prefix, &name.ident))],
            UseTree::Rename(rename) => vec![(rename.rename.to_string(), joined(prefix, &rename.ident))],
            UseTree::Group(group) => group.items.iter().flat_map(|tree| bound(tree, prefix)).collect(),
            UseTree::Glob(_) => vec![("*".to_owned(), prefix.to_vec())],
        }
    }
    if let Item::Use(item) = item { bound(&item.tree, &[]) } else { Vec::new() }
}
