//! Routes each LSP method to its file.

mod code_actions;
mod completion;
mod configuration;
mod folding;
mod formatting;
mod hover;
mod initialize;
mod inlay_hints;
mod outline;
mod references;
mod rename;
mod semantic_tokens;
pub mod sync;

use tower_lsp::LanguageServer;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::server::Server;
use super::snapshot::Snapshot;

impl Server {
    async fn read_at<T: Send + 'static>(
        &self,
        place: TextDocumentPositionParams,
        work: impl FnOnce(&Snapshot, Position) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        self.read(&place.text_document.uri, move |snapshot| work(snapshot, place.position)).await
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        Ok(initialize::initialize(self, params))
    }

    async fn initialized(&self, _: InitializedParams) {
        configuration::start(self).await;
    }

    async fn shutdown(&self) -> Result<()> {
        self.state().documents.clear();
        Ok(())
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        configuration::change(self, params).await;
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        sync::open(self, params);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        sync::change(self, params);
    }

    async fn will_save(&self, params: WillSaveTextDocumentParams) {
        // An editor that saves by itself does so in the middle of a rule too.
        if params.reason != TextDocumentSaveReason::AFTER_DELAY {
            sync::finish(self, &params.text_document.uri);
        }
    }

    async fn did_save(&self, params: DidSaveTextDocumentParams) {
        sync::finish(self, &params.text_document.uri);
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        sync::close(self, params).await;
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        self.read_at(params.text_document_position_params, hover::hover).await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.read(&params.text_document.uri, formatting::format).await?.transpose()
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        code_actions::list(self, params).await
    }

    async fn code_action_resolve(&self, action: CodeAction) -> Result<CodeAction> {
        code_actions::resolve(self, action).await
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.read_at(params.text_document_position_params, references::definition).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let with_definitions = params.context.include_declaration;
        let find = move |it: &Snapshot, at| references::references(it, at, with_definitions);
        self.read_at(params.text_document_position, find).await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        self.read_at(params.text_document_position_params, references::highlights).await
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        self.read_at(params, |it, at| Some(rename::prepare(it, at))).await?.transpose()
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let rename = move |it: &Snapshot, at| Some(rename::rename(it, at, &params.new_name));
        self.read_at(params.text_document_position, rename).await?.transpose()
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        self.read_at(params.text_document_position, completion::completion).await
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        self.read(&params.text_document.uri, outline::outline).await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.read(&params.text_document.uri, folding::folding).await
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        let tokens = |it: &Snapshot| Some(semantic_tokens::tokens(it, None).into());
        self.read(&params.text_document.uri, tokens).await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        let tokens =
            move |it: &Snapshot| Some(semantic_tokens::tokens(it, Some(params.range)).into());
        self.read(&params.text_document.uri, tokens).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        let wanted = self.state().configuration.inlay_hints;
        let hints = move |it: &Snapshot| wanted.then(|| inlay_hints::hints(it, params.range));
        self.read(&params.text_document.uri, hints).await
    }
}
