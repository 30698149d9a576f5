"""Markov chains: generated from logic with ON and OFF states, and solved."""
