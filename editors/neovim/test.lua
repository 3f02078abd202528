-- Drives the server through Neovim's own client and the set-up file beside this one.

local function expect(actual, expected, what)
  assert(vim.deep_equal(actual, expected), what .. ': got ' .. vim.inspect(actual))
end

local function request(method, params)
  local replies = assert(vim.lsp.buf_request_sync(0, method, params, 60000))
  local _, reply = next(replies)
  assert(reply and not reply.error, method .. ': ' .. vim.inspect(reply))
  return reply.result
end

local function eventually(what, condition)
  assert(vim.wait(60000, condition, 20), what .. ': ' .. vim.inspect(vim.diagnostic.get(0)))
end

local function lines()
  return vim.api.nvim_buf_get_lines(0, 0, -1, true)
end

local function await_codes(expected)
  eventually('diagnostics', function()
    local codes = vim.tbl_map(function(found) return found.code end, vim.diagnostic.get(0))
    return vim.deep_equal(codes, expected)
  end)
end

local function open(name, text)
  vim.fn.writefile(text, name)
  vim.cmd('edit ' .. name)
end

local function plain_grammar()
  open('sum.grammar', { "sum -> sum '😀' term | term", 'term -> id' })
  await_codes({ 'left-recursion' })

  -- Columns after the emoji differ between bytes and UTF-16.
  vim.fn.search('term')
  local hover = request('textDocument/hover', vim.lsp.util.make_position_params())
  assert(hover.contents.value:find('FOLLOW'), hover.contents.value)
  vim.lsp.buf.rename('atom')
  eventually('rename', function() return lines()[2] == 'atom -> id' end)
  expect(lines()[1], "sum -> sum '😀' atom | atom", 'the renamed rule')
  vim.lsp.buf.definition()
  eventually('definition', function() return vim.fn.line('.') == 2 end)

  vim.ui.select = function(choices, options, choose)
    for _, choice in ipairs(choices) do
      if options.format_item(choice):find('^Eliminate left recursion') then
        return choose(choice)
      end
    end
  end
  vim.fn.cursor(1, 8)
  vim.lsp.buf.code_action()
  eventually('quick fix', function() return table.concat(lines()):find("sum'") ~= nil end)
  await_codes({})

  vim.api.nvim_buf_set_lines(0, -1, -1, true, { "atom -> '😀😀' <missing>" })
  eventually('an error in the new line', function()
    local found = vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })[1]
    return found and lines()[found.lnum + 1]:sub(found.col + 1, found.end_col) == '<missing>'
  end)
end

local function settings_apply()
  -- Its shift/reduce conflict is not shown, since only LL(1) was asked for.
  open('ambiguous.bnf', { 'E -> E + E | id' })
  await_codes({ 'left-recursion' })
end

local function yacc_file()
  open('parser.y', { '%token NUM', '%%', 'sum: NUM | missing ;' })
  await_codes({ 'undefined-symbol' })
end

local passed, message = xpcall(function()
  plain_grammar()
  settings_apply()
  yacc_file()
end, debug.traceback)
io.stdout:write(passed and 'Neovim: passed' or message, '\n')
vim.cmd(passed and 'qall!' or 'cquit!')
