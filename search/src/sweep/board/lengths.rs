//! The lengths that a pattern's states can have, and that are still of use.

use knightloop_shared::method::sweep::board::{Extent, Graph};

/// From `least` to `most` cells, in steps of [`Bounds::stride`].
#[derive(Clone, Copy, Default)]
pub struct Window {
    pub least: u16,
    pub most: u16,
}

impl Window {
    /// The least window that holds both.
    #[inline]
    pub fn hull(self, other: Self) -> Self {
        Self { least: self.least.min(other.least), most: self.most.max(other.most) }
    }
}

/// The lengths that are worth keeping. A node is counted when it gets its first link.
#[derive(Clone, Copy)]
pub struct Bounds {
    least: u32,
    most: u32,
    /// Without a hub, strands alternate between the colours, so a pattern's ends fix the parity.
    pub stride: u32,
    /// Tours and totals need no counting of cells, and are all given this length. Otherwise it is 0.
    pub uncounted: u32,
}

impl Bounds {
    /// Those of whole cycles.
    pub fn new(graph: &Graph) -> Self {
        let Extent { shortest, longest, is_total } = graph.extent;
        let stride = if graph.hub.is_none() && graph.alternates { 2 } else { 1 };
        if is_total || graph.cells() == shortest {
            Self { least: 0, most: 0, stride, uncounted: shortest }
        } else {
            Self { least: shortest, most: longest, stride, uncounted: 0 }
        }
    }

    /// The cells that a whole cycle of the shortest length is counted to have.
    pub fn counted(self) -> u16 {
        self.least as u16
    }

    /// Those of strands that at most `cells` more can join.
    pub fn lacking(self, cells: u32) -> Self {
        Self { least: self.least.saturating_sub(cells), ..self }
    }

    /// What is left of `window` after `gain` more cells.
    #[inline]
    pub fn advance(&self, window: Window, gain: u32) -> Option<Window> {
        let (least, most) = (u32::from(window.least) + gain, u32::from(window.most) + gain);
        let whole_strides = |excess: u32| excess + (excess & (self.stride - 1));
        let least = least + whole_strides(self.least.saturating_sub(least));
        let most = most.checked_sub(whole_strides(most.saturating_sub(self.most)))?;
        (least <= most).then_some(Window { least: least as u16, most: most as u16 })
    }

    /// How many strides `cells` are.
    #[inline]
    pub fn strides(&self, cells: u16) -> usize {
        usize::from(cells >> (self.stride - 1))
    }

    /// How many lengths `window` has.
    #[inline]
    pub fn width(&self, window: Window) -> usize {
        self.strides(window.most - window.least) + 1
    }
}
