//! Straight-line WGSL, in which every value can stay in a register.

/// The body of a WGSL function, in which each value is assigned once.
#[derive(Default)]
pub(super) struct Code {
    pub text: String,
    names: usize,
}

impl Code {
    pub fn line(&mut self, statement: &str) {
        self.text.extend(["    ", statement, "\n"]);
    }

    /// Gives an expression a name.
    pub fn bind(&mut self, expression: impl AsRef<str>) -> String {
        self.names += 1;
        let name = format!("v{}", self.names);
        self.line(&format!("let {name} = {};", expression.as_ref()));
        name
    }
}
