-- grammar-lsp for Neovim 0.7 and later. Copy this file to ~/.config/nvim/plugin/.
--
-- Settings go in your init file:  vim.g.grammar_lsp = { parser = 'lalr' }

local group = vim.api.nvim_create_augroup('grammar-lsp', {})

vim.api.nvim_create_autocmd({ 'BufRead', 'BufNewFile' }, {
  group = group,
  pattern = '*.abnf',
  command = 'setfiletype abnf',
})

vim.api.nvim_create_autocmd({ 'BufRead', 'BufNewFile' }, {
  group = group,
  pattern = { '*.grammar', '*.bnf', '*.ebnf' },
  callback = function()
    vim.bo.filetype = 'grammar'
    vim.bo.commentstring = '// %s'
  end,
})

-- Neovim knows Yacc's other extensions.
vim.api.nvim_create_autocmd({ 'BufRead', 'BufNewFile' }, {
  group = group,
  pattern = '*.ypp',
  command = 'setlocal filetype=yacc',
})

local client_id

local function attach(buffer)
  local settings = vim.g.grammar_lsp
  local config = {
    name = 'grammar-lsp',
    cmd = { 'grammar-lsp' },
    init_options = settings,
    settings = settings and { grammar = settings },
    -- The server cancels outdated work itself, so Neovim need not hold edits back.
    flags = { debounce_text_changes = 0 },
  }
  if vim.lsp.start then
    vim.lsp.start(config, { bufnr = buffer })
    return
  end
  if not (client_id and vim.lsp.get_client_by_id(client_id)) then
    client_id = vim.lsp.start_client(config)
  end
  vim.lsp.buf_attach_client(buffer, client_id)
end

vim.api.nvim_create_autocmd('FileType', {
  group = group,
  pattern = { 'grammar', 'abnf', 'yacc' },
  callback = function(event)
    if vim.fn.executable('grammar-lsp') == 1 then
      attach(event.buf)
    else
      vim.notify('grammar-lsp is not on your PATH', vim.log.levels.WARN)
    end
  end,
})
