//! Port types: what a wire means.

/// What flows along a wire.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PortType {
    /// Linear Rec. 709 in cd/m², with its projection.
    SceneLight,
    /// Linear Rec. 709 from 0 to 1, where 1 is the display's white.
    DisplayColour,
    /// One number at each place in a picture, the pupil or a diffraction pattern.
    RealField,
    /// An amplitude and a phase at each place.
    ComplexField,
    /// The share of a point's light that lands in each direction around it, in each colour.
    Kernel,
    /// One number, such as a luminance or a diameter.
    Number,
    /// Where in the picture the observer looks.
    Gaze,
    /// The observer's age and eyes.
    Observer,
}

impl PortType {
    pub(crate) const ALL: [Self; 8] = [
        Self::SceneLight,
        Self::DisplayColour,
        Self::RealField,
        Self::ComplexField,
        Self::Kernel,
        Self::Number,
        Self::Gaze,
        Self::Observer,
    ];

    /// The type's name in the editor and the manual.
    pub fn name(self) -> &'static str {
        match self {
            Self::SceneLight => "scene light",
            Self::DisplayColour => "display colour",
            Self::RealField => "real field",
            Self::ComplexField => "complex field",
            Self::Kernel => "kernel",
            Self::Number => "number",
            Self::Gaze => "gaze",
            Self::Observer => "observer",
        }
    }

    /// The type that a choice of the parameter `gives` stands for: its name, with hyphens.
    pub(crate) fn from_word(word: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|port_type| port_type.name().split(' ').eq(word.split('-')))
    }

    /// The type of arithmetic on both: numbers and real fields combine with anything.
    pub(crate) fn join(self, other: Self) -> Option<Self> {
        match (self, other) {
            (Self::Number, wider) | (wider, Self::Number) => Some(wider),
            (Self::RealField, wider) | (wider, Self::RealField) => Some(wider),
            _ => (self == other).then_some(self),
        }
    }
}

/// The declaration of an input.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct InputPort {
    pub name: &'static str,
    pub help: &'static str,
    pub accepts: &'static [PortType],
    pub need: Need,
}

/// Whether an input has to have a wire.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Need {
    Required,
    /// One of the node's inputs that are marked so needs a wire.
    Alternative,
    Optional,
}

impl InputPort {
    /// The accepted types as a phrase.
    pub fn accepted(&self) -> String {
        if self.accepts == PortType::ALL {
            return "anything".to_owned();
        }
        if self.accepts == crate::catalogue::operands::ANY {
            return "anything but a gaze or an observer".to_owned();
        }
        self.accepts.iter().map(|accepted| accepted.name()).collect::<Vec<_>>().join(" or ")
    }
}

/// The declaration of an output.
#[derive(Debug)]
#[doc(hidden)]
pub struct OutputPort {
    pub name: &'static str,
    pub help: &'static str,
    /// `None` for arithmetic, whose type follows from its inputs, and for a node that has the parameter `gives`.
    pub gives: Option<PortType>,
}
