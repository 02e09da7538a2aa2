"""Holds the models against verification tests, guidelines and measured crowds."""
