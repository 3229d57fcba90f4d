-- Tests that a large formula keeps its features, and that an edit of it does no work for every line.
local harness = require('test.harness')
local user = require('test.user')
local test, equal, await = harness.test, harness.equal, harness.await

local VARIABLES = 5000
local HEADER = VARIABLES + 1

---Opens a chain of implications from x1 to the last variable, in which clause N is N lines below the header.
local function open_chain()
  local lines = {}
  for variable = 1, VARIABLES do
    lines[variable] = ('c %d x%d'):format(variable, variable)
    lines[HEADER + variable] = ('-%d %d 0'):format(variable, variable + 1)
  end
  lines[HEADER], lines[#lines] = ('p cnf %d %d'):format(VARIABLES, VARIABLES), '1 0'
  user.open('chain.cnf', lines)
  user.await_analysis('sat')
end

---@param number integer
---@param expected string
local function await_hints(number, expected)
  await('the hints ' .. expected, function()
    vim.cmd.redraw()
    return user.hints(number) == expected
  end)
end

test('hints follow the window, edits, the model and the user', function()
  open_chain()
  local line = HEADER + 3000
  vim.fn.cursor(line, 1)
  await_hints(line, ' x3000 x3001')
  equal(user.hints(HEADER + 1), '')
  vim.fn.cursor(line + 10, 1)
  vim.cmd('normal! zt')
  await_hints(line + 25, ' x3025 x3026')
  equal({ user.hints(line + 10), user.hints(line + 11) }, { ' x3010 x3011', ' x3011 x3012' })
  vim.fn.setline(line + 10, '7 -3010 3011 0')
  await_hints(line + 10, ' x7 x3010 x3011')
  vim.cmd('TierceModel')
  await_hints(line + 11, ' x3011 = true x3012 = true')
  vim.lsp.inlay_hint.enable(false, { bufnr = 0 })
  await_hints(line + 11, '')
end)

test('a closed fold gets its hints once it is opened', function()
  open_chain()
  vim.cmd(('%d,$-1fold'):format(HEADER + 1))
  vim.fn.cursor(HEADER + 1, 1)
  await_hints(HEADER + VARIABLES, ' x1')
  equal(user.hints(HEADER + 2), '')
  vim.cmd('normal! zo')
  await_hints(HEADER + 2, ' x2 x3')
end)

test('an edit neither copies the buffer nor visits its lines', function()
  open_chain()
  vim.fn.cursor(HEADER + 10, 1)
  local api, lines_visited = vim.api --[[@as any]], 0
  local get_lines, clear_namespace = api.nvim_buf_get_lines, api.nvim_buf_clear_namespace
  function api.nvim_buf_get_lines(...)
    local lines = get_lines(...)
    lines_visited = lines_visited + #lines
    return lines
  end
  function api.nvim_buf_clear_namespace(...)
    lines_visited = lines_visited + 1
    return clear_namespace(...)
  end
  vim.fn.setline(HEADER + 10, '  -10 12 0')
  vim.cmd('doautocmd InsertLeave')
  user.await_analysis('sat')
  vim.fn.setline(HEADER + 10, '  -10 0')
  user.await_analysis('unsat')
  user.await_lens(HEADER, '^unsatisfiable')
  await_hints(HEADER + 10, ' x10')
  await('the last replies', function()
    return next(assert(vim.lsp.get_clients()[1]).requests) == nil
  end)
  api.nvim_buf_get_lines, api.nvim_buf_clear_namespace = get_lines, clear_namespace
  assert(lines_visited < VARIABLES, lines_visited)
  local marked = assert(vim.diagnostic.get(0, { lnum = HEADER + 9 })[1])
  equal({ marked.col, marked.end_col }, { 2, 7 })
end)

test('a listener to the diagnostics gets the lines as a list', function()
  open_chain()
  local kind
  vim.api.nvim_create_autocmd('DiagnosticChanged', {
    once = true,
    callback = function()
      kind = type(vim.api.nvim_buf_get_lines(0, 0, -1, false))
    end,
  })
  vim.fn.setline(HEADER + 10, '-10 0')
  user.await_verdict('unsat')
  equal(kind, 'table')
end)

harness.finish()
