//! Refuses a number that lies outside its range, in the same words for a flag and for a file.

use entoptic_science::text::short_number;

pub fn checked(number: f32, [least, most]: [f32; 2]) -> Result<f32, String> {
    if (least..=most).contains(&number) {
        Ok(number)
    } else {
        Err(format!("{number} is outside its range, {} to {}", short_number(least), short_number(most)))
    }
}
