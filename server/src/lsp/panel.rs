//! The custom requests behind the panel.

use tower_lsp::LspServiceBuilder;

use super::Server;

pub fn register(methods: LspServiceBuilder<Server>) -> LspServiceBuilder<Server> {
    methods
}
