//! Lists what a crate exports, in lines of which a breaking change loses one and an addition none.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use quote::{ToTokens, quote};
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{
    Attribute, Fields, FnArg, ImplItem, Item, ItemImpl, ItemTrait, Signature, Token, TraitItem, Type, Visibility,
};

use super::modules::{ItemPath, Modules, declared, has, imports, joined};

struct Lister<'a> {
    modules: &'a Modules,
    /// The public name of each exported item, by where it is declared.
    exported: BTreeMap<ItemPath, String>,
    lines: BTreeSet<String>,
}

/// The listing of the crate whose `lib.rs` is in `folder`.
pub fn listing(folder: &Path) -> BTreeSet<String> {
    let modules = &Modules::read(folder);
    let mut lister = Lister { modules, exported: BTreeMap::new(), lines: BTreeSet::new() };
    lister.module(&[], "");
    for (module, item) in modules.0.iter().flat_map(|(module, items)| items.iter().map(move |item| (module, item))) {
        match item {
            Item::Impl(block) if !has(&block.attrs, "cfg (test)") => lister.implementation(module, block),
            Item::Macro(call) if call.mac.path.is_ident("named") => {
                let first = call.mac.tokens.clone().into_iter().next().unwrap();
                if let Some(name) = lister.public_name(module, &[first.to_string()]) {
                    lister.traits(&name, ["Display", "FromStr", "Serialize", "Deserialize"].map(str::to_owned));
                }
            }
            _ => {}
        }
    }
    lister.lines
}

impl Lister<'_> {
    fn say(&mut self, name: &str, fact: impl AsRef<str>) {
        self.lines.insert(format!("{name}: {}", fact.as_ref()));
    }

    fn public_name(&self, module: &[String], path: &[String]) -> Option<String> {
        self.exported.get(&self.modules.resolve(module, path)?).cloned()
    }

    fn module(&mut self, module: &[String], prefix: &str) {
        for item in &self.modules.0[module] {
            if let Some((_, name)) = declared(item).filter(|(visibility, _)| is_public(visibility)) {
                self.item(joined(module, name), &format!("{prefix}{name}"));
            }
            let Item::Use(export) = item else { continue };
            for (name, path) in imports(item).into_iter().filter(|_| is_public(&export.vis)) {
                assert!(name != "*", "name what {module:?} exports, in place of a glob");
                let name = format!("{prefix}{name}");
                if !has(&export.attrs, "cfg (feature = \"gui\")") {
                    self.say(&name, "in every build");
                }
                match self.modules.resolve(module, &path) {
                    Some(found) => self.item(found, &name),
                    None => self.say(&name, format!("is {}", path.join("::"))),
                }
            }
        }
    }

    fn item(&mut self, path: ItemPath, name: &str) {
        self.exported.entry(path.clone()).or_insert_with(|| name.to_owned());
        let mut item = self.modules.item(&path).unwrap().clone();
        LastSegments.visit_item_mut(&mut item);
        match &item {
            Item::Mod(_) => self.module(&path, &format!("{name}::")),
            Item::Fn(function) => self.function(name, &function.sig),
            Item::Const(constant) => self.say(name, format!("const {}", text(&constant.ty))),
            Item::Static(value) => self.say(name, format!("static {}", text(&value.ty))),
            Item::Type(alias) => self.say(name, format!("type{} = {}", text(&alias.generics), text(&alias.ty))),
            Item::Trait(declaration) => self.declared_trait(name, declaration),
            Item::Struct(declaration) => {
                self.say(name, format!("struct{}", text(&declaration.generics)));
                self.derives(name, &declaration.attrs);
                self.fields(name, &declaration.fields, &declaration.attrs, false);
            }
            Item::Enum(declaration) => {
                self.say(name, format!("enum{}", text(&declaration.generics)));
                self.derives(name, &declaration.attrs);
                if !has(&declaration.attrs, "non_exhaustive") {
                    let variants = declaration.variants.iter().map(|variant| variant.ident.to_string());
                    self.say(name, format!("has only the variants {}", sorted(variants)));
                }
                for variant in &declaration.variants {
                    let name = format!("{name}::{}", variant.ident);
                    self.say(&name, "variant");
                    self.fields(&name, &variant.fields, &variant.attrs, true);
                }
            }
            _ => unreachable!("nothing else declares a name"),
        }
    }

    fn fields(&mut self, name: &str, fields: &Fields, attributes: &[Attribute], all_public: bool) {
        let mut public = Vec::new();
        for (member, field) in fields.members().zip(fields).filter(|(_, field)| all_public || is_public(&field.vis)) {
            self.say(&format!("{name}.{}", text(&member)), text(&field.ty));
            public.push(text(&member));
        }
        if public.len() == fields.len() && !has(attributes, "non_exhaustive") {
            self.say(name, format!("can be built from {{{}}}", sorted(public)));
        }
    }

    fn derives(&mut self, name: &str, attributes: &[Attribute]) {
        for derive in attributes.iter().filter(|attribute| attribute.path().is_ident("derive")) {
            let traits = derive.parse_args_with(Punctuated::<syn::Path, Token![,]>::parse_terminated).unwrap();
            self.traits(name, traits.iter().map(|path| path.segments.last().unwrap().ident.to_string()));
        }
    }

    fn traits(&mut self, name: &str, traits: impl IntoIterator<Item = String>) {
        traits.into_iter().for_each(|implemented| self.say(name, format!("impl {implemented}")));
    }

    fn declared_trait(&mut self, name: &str, declaration: &ItemTrait) {
        let ItemTrait { generics, colon_token, supertraits, .. } = declaration;
        self.say(name, format!("trait{}", text(&quote!(#generics #colon_token #supertraits))));
        let mut required = Vec::new();
        for item in &declaration.items {
            let (member, has_default) = match item {
                TraitItem::Fn(function) => {
                    self.function(&format!("{name}::{}", function.sig.ident), &function.sig);
                    (&function.sig.ident, function.default.is_some())
                }
                TraitItem::Type(alias) => {
                    self.say(&format!("{name}::{}", alias.ident), format!("type {}", text(&alias.bounds)).trim_end());
                    (&alias.ident, alias.default.is_some())
                }
                TraitItem::Const(constant) => {
                    self.say(&format!("{name}::{}", constant.ident), format!("const {}", text(&constant.ty)));
                    (&constant.ident, constant.default.is_some())
                }
                _ => continue,
            };
            required.extend((!has_default).then(|| member.to_string()));
        }
        self.say(name, format!("requires only {{{}}}", sorted(required)));
    }

    fn implementation(&mut self, module: &[String], block: &ItemImpl) {
        let names = |path: &syn::Path| path.segments.iter().map(|part| part.ident.to_string()).collect::<Vec<_>>();
        let Type::Path(own) = &*block.self_ty else { return };
        let own = names(&own.path);
        let implemented = block.trait_.as_ref().map(|(_, path, _)| names(path));
        let is_private = |path: &ItemPath| {
            self.modules.resolve(module, path).is_some_and(|found| !self.exported.contains_key(&found))
        };
        if is_private(&own) || implemented.as_ref().is_some_and(is_private) {
            return;
        }
        // A type of another crate is listed for our traits.
        let foreign = implemented.and_then(|path| self.public_name(module, &path)).and(own.last().cloned());
        let Some(name) = self.public_name(module, &own).or(foreign) else { return };
        let mut block = block.clone();
        LastSegments.visit_item_impl_mut(&mut block);
        if let Some((_, path, _)) = &block.trait_ {
            return self.traits(&name, [text(path).replace("<'de>", "")]);
        }
        for item in &block.items {
            match item {
                ImplItem::Fn(function) if is_public(&function.vis) => {
                    self.function(&format!("{name}::{}", function.sig.ident), &function.sig);
                }
                ImplItem::Const(constant) if is_public(&constant.vis) => {
                    self.say(&format!("{name}::{}", constant.ident), format!("const {}", text(&constant.ty)));
                }
                _ => {}
            }
        }
    }

    /// Without the names of its parameters, on which no caller relies.
    fn function(&mut self, name: &str, signature: &Signature) {
        let inputs = signature.inputs.iter().map(|input| match input {
            FnArg::Receiver(receiver) => &receiver.ty,
            FnArg::Typed(parameter) => &parameter.ty,
        });
        let Signature { unsafety, generics, output, .. } = signature;
        let bounds = &generics.where_clause;
        self.say(name, text(&quote!(#unsafety fn #generics (#(#inputs),*) #output #bounds)));
        if signature.constness.is_some() {
            self.say(name, "const fn");
        }
    }
}

/// Shortens `crate::Result` to `Result`, so that a change of imports changes no line.
struct LastSegments;

impl VisitMut for LastSegments {
    fn visit_path_mut(&mut self, path: &mut syn::Path) {
        let is_in_module = |part: &syn::PathSegment| part.ident.to_string().starts_with(char::is_lowercase);
        let modules = path.segments.iter().take(path.segments.len() - 1).take_while(|part| is_in_module(part)).count();
        path.segments = path.segments.iter().skip(modules).cloned().collect();
        visit_mut::visit_path_mut(self, path);
    }
}

fn is_public(visibility: &Visibility) -> bool {
    matches!(visibility, Visibility::Public(_))
}

fn sorted(names: impl IntoIterator<Item = String>) -> String {
    Vec::from_iter(BTreeSet::from_iter(names)).join(", ")
}

/// Tokens, spaced about as rustfmt would.
fn text(tokens: &impl ToTokens) -> String {
    let spaced = tokens.to_token_stream().to_string();
    let gaps =
        [(" <", "<"), ("< ", "<"), (" >", ">"), ("& ", "&"), (" ,", ","), (" ;", ";"), (" :", ":"), (":: ", "::")];
    gaps.iter().fold(spaced, |text, (gap, closed)| text.replace(gap, closed)).replace("fn (", "fn(")
}
