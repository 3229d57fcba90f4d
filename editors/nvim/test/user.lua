-- What a user does and looks at, for the tests that run in this Neovim. Loading it moves to an empty folder.
local harness = require('test.harness')
local tierce = require('tierce')
local await = harness.await

local M = {}

M.ROOT = vim.fn.getcwd()
M.FOLDER = vim.fn.tempname()
vim.fn.mkdir(M.FOLDER)
vim.fn.chdir(M.FOLDER)
vim.o.showmode = false

local messages = {}
---@diagnostic disable-next-line: duplicate-set-field
vim.notify = function(message)
  table.insert(messages, message)
end

M.CONFLICT = { 'c 1 pump', 'c 2 valve', 'p cnf 3 4', '1 0', '-1 2 0', '-2 3 0', '-3 0' }

-- Four wards in a ring take two shifts, and neighbours differ. Its clauses do not slide.
M.RING = {
  'c 1 north',
  'c 5 east',
  'c 9 south',
  'c 13 west',
  'p cnf 13 8',
  'c Neighbours differ.',
  '1 5 0',
  '-1 -5 0',
  '5 9 0',
  '-5 -9 0',
  '9 13 0',
  '-9 -13 0',
  'c Wishes.',
  '1 0',
  '-13 0',
}
-- In place of line 9, this clause conflicts with lines 8 and 14.
M.MISTAKE = '5 -1 0'

-- Ann and Bob share one shift. The first claim holds, the second has a counterexample, and the third a core.
M.ROSTER = {
  'c expect sat',
  'c expect unsat assuming ann',
  'c expect sat assuming ann, bob',
  'c 1 ann',
  'c 2 bob',
  'p cnf 2 2',
  'c cover rule (roster.py:2)',
  '1 2 0',
  'c rest rule (roster.py:4)',
  '-1 -2 0',
}
M.GENERATOR = { 'def cover():', '    add(ann, bob)', 'def rest():', '    add(-ann, -bob)' }

---@param name string
---@param lines string[]
function M.open(name, lines)
  vim.fn.writefile(lines, name)
  vim.cmd('silent edit ' .. vim.fn.fnameescape(name))
end

---@param state string
function M.await_verdict(state)
  await('the verdict ' .. state, function()
    local verdict = tierce.verdict()
    return verdict and verdict.state == state
  end)
end

---Waits until the last findings on the present text are in.
---@param state string
function M.await_analysis(state)
  await('the analysis ending as ' .. state, function()
    local verdict = tierce.verdict()
    return verdict and verdict.state == state and not vim.b.tierce_status.status.pending
  end)
end

---@param number integer
---@param line string
---@param state string
function M.await_verdict_on_line(number, line, state)
  await('the line ' .. line, function()
    return vim.fn.getline(number) == line
  end)
  M.await_verdict(state)
end

---@param pattern string
function M.apply_fix(pattern)
  vim.lsp.buf.code_action({
    apply = true,
    filter = function(action)
      return action.title:find(pattern) ~= nil
    end,
  })
end

---@param part string
function M.await_message(part)
  await('a message with ' .. part, function()
    return table.concat(messages, '\n'):find(part, 1, true)
  end)
  messages = {}
end

---@param code string
---@return vim.Diagnostic?
function M.diagnostic(code)
  return vim.tbl_filter(function(found)
    return found.code == code
  end, vim.diagnostic.get(0))[1]
end

---@param buffer integer
---@return string
function M.text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), '\n')
end

---Returns the text of the virtual lines and the virtual text that a namespace puts on a line.
---@param namespace string
---@param number integer
---@return string
local function decorations(namespace, number)
  local id, parts = vim.api.nvim_create_namespace(namespace), {}
  local row = number - 1
  local marks = vim.api.nvim_buf_get_extmarks(0, id, { row, 0 }, { row, -1 }, { details = true })
  for _, mark in ipairs(marks) do
    local details = assert(mark[4]) --[[@as any]]
    for _, chunk in ipairs(details.virt_text or details.virt_lines[1]) do
      table.insert(parts, chunk[1])
    end
  end
  return table.concat(parts)
end

---@param number integer
---@return string
function M.lens(number)
  return vim.trim(decorations('tierce.lenses', number))
end

---@param number integer
---@return string
function M.hints(number)
  return decorations('nvim.lsp.inlayhint', number)
end

---@param number integer
---@param pattern string
function M.await_lens(number, pattern)
  await(('the lens %s on line %d'):format(pattern, number), function()
    return M.lens(number):find(pattern)
  end)
end

---Waits for a lens, and runs it in Neovim's usual way.
---@param number integer
---@param pattern string
function M.run_lens(number, pattern)
  M.await_lens(number, pattern)
  ---@diagnostic disable-next-line: duplicate-set-field
  vim.ui.select = function(choices, _, choose)
    choose(vim.iter(choices):find(function(choice)
      return choice.lens.command.title:find(pattern)
    end))
  end
  vim.fn.cursor(number, 1)
  vim.lsp.codelens.run()
end

---@param pattern string
function M.await_status(pattern)
  await('the status ' .. pattern, function()
    return tierce.statusline():find(pattern)
  end)
end

---Waits for a new quickfix list with this title, and returns its places as `FILE:LINE`.
---@param pattern string
---@return string[]
function M.await_quickfix(pattern)
  await('the quickfix list ' .. pattern, function()
    return vim.fn.getqflist({ title = true }).title:find(pattern)
  end)
  local places = vim.tbl_map(function(item)
    return ('%s:%d'):format(vim.fs.basename(vim.fn.bufname(item.bufnr)), item.lnum)
  end, vim.fn.getqflist())
  vim.cmd.cclose()
  vim.fn.setqflist({}, 'f')
  return places
end

---Sends a signal to the servers that a process has started, itself or through its children.
---@param signal string
---@param parent? integer This Neovim by default.
function M.signal_servers(signal, parent)
  for _, child in ipairs(vim.api.nvim_get_proc_children(parent or vim.fn.getpid())) do
    if vim.tbl_get(vim.api.nvim_get_proc(child) or {}, 'name') == 'tierce' then
      vim.uv.kill(child, signal)
    else
      M.signal_servers(signal, child)
    end
  end
end

return M
