// Arithmetic is kept within this, so that no chain of it can overflow a later stage.

const LARGEST = 1e13;
