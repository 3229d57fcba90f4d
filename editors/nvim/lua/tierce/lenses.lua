-- Draws the code lenses, which `vim.lsp.codelens.run()` runs as usual.
--
-- Neovim's own drawing cannot be used. Version 0.11 visits every line of the buffer for it. Version 0.12
-- draws once for each version of the text, whereas a verdict arrives without an edit. Neither can mark a lens
-- as out of date.
local disk = require('tierce.disk')
local server = require('tierce.server')

local M = {}

-- Neovim 0.11 and 0.12 have different functions here.
---@type any
local codelens = vim.lsp.codelens

local namespace = vim.api.nvim_create_namespace('tierce.lenses')

-- After a line of more bytes than this, a lens might lie outside the window.
local LONGEST_LINE_BEFORE_LENS = 50

-- The keys are the buffers whose lenses are about their present text.
---@type table<integer, true?>
local is_current = {}

---@param buffer integer
---@param row integer
---@param chunks [string, string][]
---@param id? integer The mark to replace.
local function draw_row(buffer, row, chunks, id)
  ---@type vim.api.keyset.set_extmark
  local mark = { id = id, strict = false, hl_mode = 'combine' }
  local line = vim.fn.getbufline(buffer, row + 1)[1] or ''
  if #line <= LONGEST_LINE_BEFORE_LENS then
    mark.virt_text = vim.list_extend({ { ' ' } }, chunks)
  elseif row > 0 then
    mark.virt_lines, mark.virt_lines_above = { chunks }, true
  else
    -- Neovim keeps a virtual line above the first line out of sight.
    mark.virt_text, mark.virt_text_pos = vim.list_extend(chunks, { { ' ' } }), 'inline'
  end
  vim.api.nvim_buf_set_extmark(buffer, namespace, row, 0, mark)
end

---@param buffer integer
---@param lenses lsp.CodeLens[]
local function draw(buffer, lenses)
  local rows = {}
  for _, lens in ipairs(lenses) do
    local row = lens.range.start.line
    if rows[row] then
      table.insert(rows[row], { ' | ', 'LspCodeLensSeparator' })
    else
      rows[row] = disk.has_changed(buffer) and { { 'out of date: ', 'LspCodeLens' } } or {}
    end
    table.insert(rows[row], { assert(lens.command).title, 'LspCodeLens' })
  end
  M.clear(buffer)
  for row, chunks in pairs(vim.g.tierce_hide_lenses and {} or rows) do
    draw_row(buffer, row, chunks)
  end
  is_current[buffer] = true
end

---@param buffer integer
function M.clear(buffer)
  is_current[buffer] = nil
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
end

---Replaces the text of the lenses at once. They keep their places, so that no line moves.
---@param buffer integer
function M.outdate(buffer)
  if is_current[buffer] then
    is_current[buffer] = nil
    for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(buffer, namespace, 0, -1, {})) do
      draw_row(buffer, mark[2], { { 'out of date, checking...', 'LspCodeLens' } }, mark[1])
    end
  end
end

---@param client vim.lsp.Client
---@param buffer integer
function M.refresh(client, buffer)
  local params = { textDocument = server.document(buffer) }
  client:request('textDocument/codeLens', params, function(failure, lenses, context)
    local is_overtaken = context.version ~= vim.lsp.util.buf_versions[buffer]
    if failure or is_overtaken or not client.attached_buffers[buffer] then
      return
    end
    if not codelens.enable then
      -- Neovim 0.11 runs the lenses that it has been given, whereas 0.12 asks the server.
      codelens.save(lenses or {}, buffer, client.id)
    elseif codelens.is_enabled({ bufnr = buffer }) then
      codelens.enable(false, { bufnr = buffer })
    end
    draw(buffer, lenses or {})
  end, buffer)
end

return M
