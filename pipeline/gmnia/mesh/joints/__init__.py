"""A module for each kind of joint: a knee, a mitre, a brace's foot, a splice, a hinge, and the butts of a user's mesh."""
