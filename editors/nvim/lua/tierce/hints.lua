-- Draws the inlay hints of the lines in sight, in a large formula. Neovim would ask for those of the whole
-- text after each edit. `vim.lsp.inlay_hint.enable()` still turns them on and off.
local server = require('tierce.server')

local M = {}

-- In Neovim's own namespace, the hints go when they are turned off, and when the formula becomes small.
local namespace = vim.api.nvim_create_namespace('nvim.lsp.inlayhint')

-- A whole formula may stand on one line, so hints end at this column.
local LAST_COLUMN = 4000

---@class tierce.HintRound The hints of one buffer, from one change of them until the next.
---@field is_asked table<integer, true?> The keys are rows.
---@field has_drawn? true
---@field is_scheduled? true

---@type table<integer, tierce.HintRound?>
local rounds = {}

---Adds the ranges of the current window that are in sight, and have not been asked for.
---@param round tierce.HintRound
---@param ranges lsp.Range[]
local function add_missing_ranges(round, ranges)
  local line, last = vim.fn.line('w0'), vim.fn.line('w$')
  while line <= last do
    local row, fold_end = line - 1, vim.fn.foldclosedend(line)
    if fold_end == -1 and not round.is_asked[row] then
      round.is_asked[row] = true
      local is_long = vim.fn.col({ line, '$' }) > LAST_COLUMN
      local ending = is_long and { line = row, character = LAST_COLUMN } or { line = row + 1, character = 0 }
      local previous = ranges[#ranges]
      if previous and previous['end'].line == row then
        previous['end'] = ending
      else
        table.insert(ranges, { start = { line = row, character = 0 }, ['end'] = ending })
      end
    end
    line = math.max(line, fold_end) + 1
  end
end

---@param client vim.lsp.Client
---@param buffer integer
---@param range lsp.Range
---@param hints lsp.InlayHint[]
local function draw(client, buffer, range, hints)
  for _, hint in ipairs(hints) do
    local row = hint.position.line
    -- The server adds the hint of a literal that only touches the range.
    if row >= range.start.line and (row < range['end'].line or range['end'].character > 0) then
      vim.api.nvim_buf_set_extmark(buffer, namespace, row, server.column(client, buffer, hint.position), {
        virt_text = { { ' ' }, { hint.label, 'LspInlayHint' } },
        virt_text_pos = 'inline',
      })
    end
  end
end

---@param buffer integer
---@param round tierce.HintRound
local function ask(buffer, round)
  local client = server.of(buffer)
  local function is_wanted()
    return rounds[buffer] == round and vim.lsp.inlay_hint.is_enabled({ bufnr = buffer })
  end
  if not client or not is_wanted() then
    return
  end
  local ranges = {}
  for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
    vim.api.nvim_win_call(window, function()
      add_missing_ranges(round, ranges)
    end)
  end
  for _, range in ipairs(ranges) do
    local params = { textDocument = server.document(buffer), range = range }
    client:request('textDocument/inlayHint', params, function(_, hints, context)
      if hints and is_wanted() and context.version == vim.lsp.util.buf_versions[buffer] then
        if not round.has_drawn then
          round.has_drawn = true
          vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
        end
        draw(client, buffer, range, hints)
      end
    end, buffer)
  end
end

---@param buffer integer
local function ask_soon(buffer)
  local round = rounds[buffer]
  if round and not round.is_scheduled then
    round.is_scheduled = true
    vim.schedule(function()
      round.is_scheduled = nil
      ask(buffer, round)
    end)
  end
end

---Notes that the hints may have changed.
---@param buffer integer
function M.refresh(buffer)
  rounds[buffer] = { is_asked = {} }
  ask_soon(buffer)
end

---Leaves the buffer's hints to Neovim.
---@param buffer integer
function M.release(buffer)
  rounds[buffer] = nil
end

-- No event tells of everything that brings lines into sight, such as the opening of a fold.
vim.api.nvim_set_decoration_provider(vim.api.nvim_create_namespace('tierce.hints'), {
  on_win = function(_, _, buffer)
    ask_soon(buffer)
    return false
  end,
})

return M
