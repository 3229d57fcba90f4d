-- Sends a formula's edits to the server, in place of Neovim's change tracking.
--
-- Neovim copies its list of all lines for each change, and reports `:global` or an undo line by line, so
-- undoing a substitution in a large formula takes minutes. Here neighbouring changes are merged, and their
-- lines are read once.
local server = require('tierce.server')

local M = {}

local LINE_ENDINGS = { unix = '\n', dos = '\r\n', mac = '\r' }

-- Changes are merged across this many unchanged lines. `change_of` needs at least two between those that are
-- not.
local MERGED_GAP = 4

---@class tierce.Region The rows from `first` up to `old_end` have become those up to `new_end`.
---@field first integer
---@field old_end integer
---@field new_end integer

---@class tierce.Unsent
---@field changes lsp.TextDocumentContentChangeEvent[]
---@field region tierce.Region This region follows the changes, and may still grow.

---@type table<integer, tierce.Unsent?>
local unsent_by_buffer = {}

-- This table says how the server was given each buffer. Its name and its file format may change with no
-- event, as under `:noautocmd` or within another autocommand.
---@type table<integer, { uri: string, ending: string }>
local opened = {}

---@param buffer integer
---@param region tierce.Region
---@param shift integer How far a later change has moved the region's lines in the buffer.
---@return lsp.TextDocumentContentChangeEvent
local function change_of(buffer, region, shift)
  local first, old_end, new_end = region.first, region.old_end, region.new_end + shift
  local ending, count = opened[buffer].ending, vim.api.nvim_buf_line_count(buffer)
  -- The last line may lack its ending, and an emptied buffer keeps a line that no change reports. So a change
  -- near the end replaces everything from the line before it.
  local is_at_end = new_end >= count - 1
  if is_at_end then
    first, old_end, new_end = math.max(first - 1, 0), old_end + 2, count
  end
  local lines = vim.api.nvim_buf_get_lines(buffer, first + shift, new_end, false)
  if not is_at_end or vim.bo[buffer].endofline then
    table.insert(lines, '')
  end
  local range = { start = { line = first, character = 0 }, ['end'] = { line = old_end, character = 0 } }
  return { range = range, text = table.concat(lines, ending) }
end

---Takes a change as `on_lines` reports it.
---@param buffer integer
---@param first integer
---@param old_end integer
---@param new_end integer
---@return boolean is_first Whether no earlier change is waiting to be sent.
function M.record(buffer, first, old_end, new_end)
  local unsent, changed = unsent_by_buffer[buffer], { first = first, old_end = old_end, new_end = new_end }
  if not unsent then
    unsent_by_buffer[buffer] = { changes = {}, region = changed }
    return true
  end
  local region, growth = unsent.region, new_end - old_end
  local is_before = old_end + MERGED_GAP < region.first
  if is_before or first > region.new_end + MERGED_GAP then
    table.insert(unsent.changes, change_of(buffer, region, is_before and growth or 0))
    unsent.region = changed
  else
    local beyond = math.max(old_end - region.new_end, 0)
    region.first = math.min(region.first, first)
    region.old_end, region.new_end = region.old_end + beyond, region.new_end + beyond + growth
  end
  return false
end

---Notes that the buffer's whole text is sent, which holds the changes so far.
---@param buffer integer
function M.note_opening(buffer)
  unsent_by_buffer[buffer] = nil
  opened[buffer] = { uri = vim.uri_from_bufnr(buffer), ending = LINE_ENDINGS[vim.bo[buffer].fileformat] }
end

function M.send()
  for buffer, unsent in pairs(unsent_by_buffer) do
    unsent_by_buffer[buffer] = nil
    local client = vim.api.nvim_buf_is_loaded(buffer) and server.of(buffer)
    if client and vim.uri_from_bufnr(buffer) ~= opened[buffer].uri then
      -- The server does not know this name, and the old one may belong to another buffer by now.
      vim.schedule(function()
        require('tierce.edits').reopen(buffer)
      end)
    elseif client then
      table.insert(unsent.changes, change_of(buffer, unsent.region, 0))
      -- The class's method gets past the filter that drops Neovim's own changes.
      getmetatable(client).notify(client, 'textDocument/didChange', {
        textDocument = { uri = opened[buffer].uri, version = vim.lsp.util.buf_versions[buffer] },
        contentChanges = unsent.changes,
      })
    end
  end
end

return M
