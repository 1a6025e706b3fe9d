"""Problems and results: immutable, sparse, named and exact."""
