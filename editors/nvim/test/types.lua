-- Type-checks every Lua file against Neovim's own annotations. The argument is the path of
-- emmylua_ls, which has no batch mode, so it is asked as an editor would ask.
local harness = require('test.harness')

local ready = false
local client_id = assert(vim.lsp.start({
  cmd = { arg[1] },
  root_dir = vim.fn.getcwd(),
  handlers = {
    ['$/progress'] = function(_, progress)
      ready = ready or progress.value.kind == 'end'
    end,
  },
}, { attach = false }))
local client = assert(vim.lsp.get_client_by_id(client_id))
harness.await('the workspace being loaded', function()
  return ready
end)

---@param path string
---@return string[]
local function faults(path)
  local params = { textDocument = { uri = vim.uri_from_fname(vim.fs.abspath(path)) } }
  local reply = assert(client:request_sync('textDocument/diagnostic', params, harness.PATIENCE_MS))
  local found = {}
  for _, item in ipairs(reply.result.items) do
    if item.severity <= vim.diagnostic.severity.WARN then
      table.insert(found, ('%s:%d: %s [%s]'):format(path, item.range.start.line + 1, item.message, item.code))
    end
  end
  return found
end

harness.test('the type checker rejects a wrong call', function()
  harness.equal(#faults('test/ill-typed.lua'), 1)
end)

harness.test('the types agree', function()
  local found = {}
  for _, path in ipairs(vim.fn.glob('**/*.lua', false, true)) do
    vim.list_extend(found, path ~= 'test/ill-typed.lua' and faults(path) or {})
  end
  assert(#found == 0, table.concat(found, '\n'))
end)

client:stop(true)
harness.finish()
