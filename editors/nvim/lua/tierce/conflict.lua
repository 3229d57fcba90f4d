-- Lists a conflict, or what refutes a claim, in the quickfix window, with the generator's lines behind it.
local generator = require('tierce.generator')
local lenses = require('tierce.lenses')
local server = require('tierce.server')

local M = {}

---@class tierce.Place
---@field uri? string Only a source has one. Other places are in the formula.
---@field range lsp.Range
---@field message string

---@class tierce.Places
---@field version integer
---@field places tierce.Place[]
---@field sources? tierce.Place[]

---Fills the quickfix list. The cursor goes to the current file's first entry, so it stays in a generator.
---@param client vim.lsp.Client
---@param buffer integer
---@param found tierce.Places
---@param title string
local function show(client, buffer, found, title)
  if found.version ~= vim.lsp.util.buf_versions[buffer] then
    server.complain('the formula has changed meanwhile; try again')
    return
  end
  local items = {}
  for _, place in ipairs(found.places) do
    local start = place.range.start
    local column = server.column(client, buffer, start)
    table.insert(items, { bufnr = buffer, lnum = start.line + 1, col = column + 1, text = place.message })
  end
  for _, source in ipairs(found.sources or {}) do
    local path = vim.uri_to_fname(assert(source.uri))
    table.insert(items, { filename = path, lnum = source.range.start.line + 1, text = source.message })
  end
  vim.fn.setqflist({}, ' ', { title = title, items = items })
  local current = vim.api.nvim_get_current_buf()
  local first = vim.iter(ipairs(vim.fn.getqflist())):find(function(_, item)
    return item.bufnr == current
  end)
  vim.cmd('botright copen | silent cc ' .. (first or 1))
end

---Lists the conflict's clauses, and goes to the one that is blamed.
function M.list()
  local buffer, client = generator.needed_formula()
  if not client then
    return
  end
  client:request('tierce/conflict', { textDocument = server.document(buffer) }, function(failure, conflict)
    if failure or not conflict or #conflict.places == 0 then
      server.complain(failure and failure.message or 'no conflict is marked in this formula')
    else
      show(client, buffer, conflict, 'Tierce: the conflict')
    end
  end, buffer)
end

---Lists the core or the counterexample of a failed claim.
---@param buffer integer
---@param position lsp.Position
function M.list_for_claim(buffer, position)
  local client = server.needed_for(buffer)
  if not client then
    return
  end
  server.execute(client, buffer, 'tierce.showClaim', position, function(claim)
    -- The server has put any counterexample in the hints, which changes the lens of the model too.
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
    lenses.refresh(client, buffer)
    if #claim.places > 0 then
      show(client, buffer, claim, 'Tierce: ' .. claim.message)
    end
  end)
end

return M
