;;; grammar-lsp.el --- Context-free grammars with Eglot -*- lexical-binding: t -*-

;;; Commentary:

;; Put this file on your `load-path' and add (require 'grammar-lsp) to your init file.
;; Eglot comes with Emacs 29, and is a package before that.
;;
;; Settings:  (setq-default eglot-workspace-configuration '(:grammar (:parser "lalr")))

;;; Code:

(require 'eglot)

(define-derived-mode grammar-mode prog-mode "Grammar"
  "Major mode for context-free grammars in BNF, EBNF, ABNF or Yacc."
  (setq-local comment-start "// "))

;; The server knows a Yacc file by its name.
(add-to-list 'auto-mode-alist '("\\.\\(grammar\\|[ae]?bnf\\|yy?\\|ypp\\|yxx\\|y\\+\\+\\)\\'" . grammar-mode))
(add-to-list 'eglot-server-programs '(grammar-mode "grammar-lsp"))
(add-hook 'grammar-mode-hook #'eglot-ensure)

(provide 'grammar-lsp)
;;; grammar-lsp.el ends here
