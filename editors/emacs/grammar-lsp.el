;;; grammar-lsp.el --- Context-free grammars with Eglot -*- lexical-binding: t -*-

;;; Commentary:

;; Put this file on your `load-path' and add (require 'grammar-lsp) to your init file.
;; Eglot comes with Emacs 29, and is a package before that.
;;
;; Settings:  (setq-default eglot-workspace-configuration '(:grammar (:parser "lalr")))

;;; Code:

(require 'cc-mode)
(require 'eglot)

(defvar grammar-mode-syntax-table
  (let ((table (make-syntax-table)))
    (modify-syntax-entry ?/ ". 124b" table)
    (modify-syntax-entry ?* ". 23" table)
    (modify-syntax-entry ?\n "> b" table)
    table))

(defconst grammar-font-lock-keywords
  '(("%[a-z][a-z-]*" . font-lock-keyword-face)
    ("^[ \t]*\\(<[^>\n]+>\\|[[:alpha:]_][[:alnum:]_'-]*\\)[ \t]*\\(?:::=\\|->\\|→\\|[:=]\\)"
     1 font-lock-function-name-face)))

(define-derived-mode grammar-mode prog-mode "Grammar"
  "Major mode for context-free grammars in BNF, EBNF or ABNF."
  (setq-local comment-start "// ")
  (setq-local font-lock-defaults '(grammar-font-lock-keywords)))

;; Emacs highlights Yacc files as C.  A mode of their own keeps that, and keeps the server for C away.
(define-derived-mode grammar-yacc-mode c-mode "Yacc"
  "Major mode for Yacc and Bison grammars."
  (font-lock-add-keywords nil grammar-font-lock-keywords))

;; At the end of the list, so that a mode which you have for these files, such as `bnf-mode', wins.
(add-to-list 'auto-mode-alist '("\\.\\(grammar\\|[ae]?bnf\\)\\'" . grammar-mode) t)
(dolist (extension '(".y" ".yy" ".ypp" ".yxx" ".y++"))
  (when (memq (assoc-default extension auto-mode-alist #'string-match-p) '(nil c-mode c++-mode))
    (add-to-list 'auto-mode-alist (cons (concat (regexp-quote extension) "\\'") 'grammar-yacc-mode))))

;; The server knows a file's format by its name.
(dolist (mode '(grammar-mode grammar-yacc-mode bison-mode bnf-mode ebnf-mode abnf-mode))
  (add-to-list 'eglot-server-programs (list mode "grammar-lsp"))
  (add-hook (intern (format "%s-hook" mode)) #'eglot-ensure))

(provide 'grammar-lsp)
;;; grammar-lsp.el ends here
