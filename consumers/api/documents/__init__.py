"""OpenAPI and AsyncAPI, generated from the routes and structs, and a page that shows them."""
