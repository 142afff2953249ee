//! Reads the crate's source, and finds the file that defines each name that a file uses.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use syn::visit::{self, Visit};
use syn::{Attribute, Item, ItemMod, ItemUse, Meta, UseTree, Visibility};

/// The path of a module that has a file of its own, such as `["engine", "search"]`.
pub type ModulePath = Vec<String>;

#[derive(Default)]
struct Module {
    defined: BTreeSet<String>,
    /// What each name that a `use` brings in stands for.
    named: BTreeMap<String, Vec<String>>,
    globs: Vec<Vec<String>>,
    /// Every path that the code relies on. Passing a name on with `pub use` is no reliance.
    used: Vec<Vec<String>>,
}

pub struct Source(BTreeMap<ModulePath, Module>);

impl Source {
    /// Leaves out the tests, which may import anything.
    pub fn read(src: &Path) -> Self {
        let mut source = Self(BTreeMap::new());
        source.read_module(&src.join("lib.rs"), src, Vec::new());
        source
    }

    fn read_module(&mut self, file: &Path, folder: &Path, path: ModulePath) {
        let syntax = syn::parse_file(&fs::read_to_string(file).unwrap()).unwrap();
        let mut module = Module::default();
        module.visit_file(&syntax);
        for item in &syntax.items {
            module.defined.extend(names_defined_by(item));
            if let Item::Mod(child @ ItemMod { content: None, .. }) = item
                && !is_for_tests(&child.attrs)
            {
                let name = child.ident.to_string();
                let files = [folder.join(format!("{name}.rs")), folder.join(&name).join("mod.rs")];
                let file = files.iter().find(|file| file.exists()).unwrap();
                self.read_module(file, &folder.join(&name), [&path[..], &[name]].concat());
            }
        }
        self.0.insert(path, module);
    }

    pub fn modules(&self) -> impl Iterator<Item = &ModulePath> {
        self.0.keys()
    }

    /// Each pair of a module and another that defines something it uses.
    pub fn imports(&self) -> BTreeSet<(ModulePath, ModulePath)> {
        let mut imports = BTreeSet::new();
        for (importer, module) in &self.0 {
            let owners = module.used.iter().filter_map(|path| self.owner(importer.clone(), path, 0));
            imports.extend(owners.filter(|owner| owner != importer).map(|owner| (importer.clone(), owner)));
        }
        imports
    }

    /// The module that defines what `path` means in the module `here`; `None` if that is not in this crate.
    fn owner(&self, mut here: ModulePath, path: &[String], globs_followed: usize) -> Option<ModulePath> {
        const MOST_GLOBS: usize = 3;
        let Some((first, rest)) = path.split_first() else { return Some(here) };
        let module = &self.0[&here];
        let child = [&here[..], &path[..1]].concat();
        match first.as_str() {
            "crate" => here.clear(),
            "super" => _ = here.pop(),
            "self" => {}
            _ if self.0.contains_key(&child) => here = child,
            _ if module.defined.contains(first) => return Some(here),
            _ => {
                if let Some(meaning) = module.named.get(first).filter(|meaning| meaning[0] != *first) {
                    return self.owner(here, &[meaning, rest].concat(), globs_followed);
                }
                let mut globs = module.globs.iter().filter(|_| globs_followed < MOST_GLOBS);
                return globs.find_map(|glob| self.owner(here.clone(), &[glob, path].concat(), globs_followed + 1));
            }
        }
        self.owner(here, rest, globs_followed)
    }
}

fn names_defined_by(item: &Item) -> Vec<String> {
    let name = match item {
        Item::Const(item) => &item.ident,
        Item::Enum(item) => &item.ident,
        Item::Fn(item) => &item.sig.ident,
        Item::Static(item) => &item.ident,
        Item::Struct(item) => &item.ident,
        Item::Trait(item) => &item.ident,
        Item::Type(item) => &item.ident,
        Item::Macro(item) => match &item.ident {
            Some(name) => name,
            // Such as `id_types!`. Its doc comments are nested, so the loose words are the names.
            None => return item.mac.tokens.clone().into_iter().map(|token| token.to_string()).collect(),
        },
        _ => return Vec::new(),
    };
    vec![name.to_string()]
}

fn is_for_tests(attributes: &[Attribute]) -> bool {
    attributes.iter().any(|attribute| matches!(&attribute.meta, Meta::List(list) if list.tokens.to_string() == "test"))
}

impl Module {
    fn add_use(&mut self, tree: &UseTree, mut path: Vec<String>, is_passed_on: bool) {
        let (name, alias) = match tree {
            UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.add_use(&step.tree, path, is_passed_on);
            }
            UseTree::Group(group) => {
                return group.items.iter().for_each(|tree| self.add_use(tree, path.clone(), is_passed_on));
            }
            UseTree::Glob(_) => return self.globs.push(path),
            UseTree::Name(name) => (&name.ident, None),
            UseTree::Rename(rename) => (&rename.ident, Some(rename.rename.to_string())),
        };
        if name != "self" {
            path.push(name.to_string());
        }
        if !is_passed_on {
            self.used.push(path.clone());
        }
        self.named.insert(alias.unwrap_or_else(|| path[path.len() - 1].clone()), path);
    }
}

impl Visit<'_> for Module {
    fn visit_item_mod(&mut self, item: &ItemMod) {
        if !is_for_tests(&item.attrs) {
            visit::visit_item_mod(self, item);
        }
    }

    fn visit_item_use(&mut self, item: &ItemUse) {
        if !is_for_tests(&item.attrs) {
            self.add_use(&item.tree, Vec::new(), !matches!(item.vis, Visibility::Inherited));
        }
    }

    /// `pub(super)` names a module, but imports nothing.
    fn visit_visibility(&mut self, _: &Visibility) {}

    fn visit_path(&mut self, path: &syn::Path) {
        let names: Vec<String> = path.segments.iter().map(|segment| segment.ident.to_string()).collect();
        // A lone word in lower case is a variable, or a function that a `use` has named already.
        if names.len() > 1 || names[0].starts_with(char::is_uppercase) {
            self.used.push(names);
        }
        visit::visit_path(self, path);
    }
}
