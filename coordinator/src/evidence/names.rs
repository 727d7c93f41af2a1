//! The names that have ever voted or called, and which of them were found wrong.

use std::collections::{BTreeSet, HashMap};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NameId(u32);

#[derive(Default)]
pub(crate) struct Names {
    texts: Vec<String>,
    ids: HashMap<String, NameId>,
    pub(super) distrusted: BTreeSet<NameId>,
}

impl Names {
    pub fn text(&self, id: NameId) -> &str {
        &self.texts[id.0 as usize]
    }

    pub fn find(&self, name: &str) -> Option<NameId> {
        self.ids.get(name).copied()
    }

    pub fn intern(&mut self, name: &str) -> NameId {
        self.find(name).unwrap_or_else(|| {
            let id = NameId(self.texts.len() as u32);
            self.texts.push(name.into());
            self.ids.insert(name.into(), id);
            id
        })
    }

    pub fn len(&self) -> usize {
        self.texts.len()
    }

    pub fn trusts(&self, id: NameId) -> bool {
        !self.distrusted.contains(&id)
    }

    pub fn distrusted(&self) -> impl Iterator<Item = &str> {
        self.distrusted.iter().map(|&id| self.text(id))
    }
}
