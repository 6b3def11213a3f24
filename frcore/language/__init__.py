"""The FeynRules vocabulary on top of the Wolfram Language: declarations, operators and script commands."""
