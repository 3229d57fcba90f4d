-- Follows the links from a formula's headings to the lines of its generator.
local server = require('tierce.server')

local M = {}

---@param target string A file's URI, followed by `#L` and a line's number.
local function open(target)
  local uri, line = target:match('^(.*)#L(%d+)$')
  local source = vim.uri_to_bufnr(assert(uri))
  vim.fn.bufload(source)
  -- The generator may have become shorter since it wrote the formula.
  local row = math.min(assert(tonumber(line)), vim.api.nvim_buf_line_count(source)) - 1
  local start = { line = row, character = 0 }
  local location = { uri = uri, range = { start = start, ['end'] = start } }
  vim.lsp.util.show_document(location, 'utf-8', { reuse_win = true })
end

local function run_global_gx()
  local mapping = vim.iter(vim.api.nvim_get_keymap('n')):find(function(global)
    return global.lhs == 'gx'
  end)
  if mapping and mapping.callback then
    mapping.callback()
  elseif mapping then
    vim.api.nvim_feedkeys(vim.keycode(mapping.rhs), mapping.noremap == 1 and 'n' or 'm', false)
  end
end

---Opens the source of the heading under the cursor. Neovim's `gx` would have the system open or run it.
function M.follow()
  local buffer, row = vim.api.nvim_get_current_buf(), vim.fn.line('.') - 1
  local is_on_url = tostring(vim.fn.expand('<cWORD>')):find('://', 1, true)
  if is_on_url or not vim.api.nvim_get_current_line():find('%S:%d') then
    run_global_gx()
    return
  end
  local client = server.needed_for(buffer)
  if not client then
    return
  end
  client:request('textDocument/documentLink', { textDocument = server.document(buffer) }, function(_, links)
    local link = vim.iter(links or {}):find(function(candidate)
      return candidate.range.start.line == row
    end)
    if not link then
      server.complain('this line names no source file that exists')
    elseif vim.api.nvim_get_current_buf() == buffer then
      open(link.target)
    end
  end, buffer)
end

return M
