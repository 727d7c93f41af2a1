//! Draws paths on their boards, as SVG, PNG or PDF.
